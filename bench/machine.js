/** What a result was measured on. */
import { existsSync, readFileSync } from 'node:fs';
import { arch, availableParallelism, cpus, totalmem, type } from 'node:os';

const manifest = (folder) => JSON.parse(readFileSync(new URL(`${folder}/package.json`, import.meta.url), 'utf8'));

const SLOW_START = 'NODE_EXTRA_CA_CERTS is set. It slows every start of Node, which lowers the ratio of start-up.';

/** sax and zod are the project's own, so that both sides use the same ones. */
function version(name) {
  const isPeer = existsSync(new URL(`node_modules/${name}`, import.meta.url));
  return `${name} ${manifest(`${isPeer ? '.' : '..'}/node_modules/${name}`).version}`;
}

export function describeMachine() {
  const memory = Math.round(totalmem() / 2 ** 30);
  const peers = ['sax', 'zod', ...Object.keys(manifest('.').dependencies)].map(version);
  return [
    `${cpus()[0].model}, ${availableParallelism()} cores, ${memory} GiB, ${type()} ${arch()}, Node ${process.version}.`,
    ...(process.env.NODE_EXTRA_CA_CERTS ? [SLOW_START] : []),
    `Peers: ${peers.join(', ')}.`,
  ].join('\n');
}
