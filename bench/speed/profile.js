/** Runs one runner under V8's sampling profiler, and lists where its time went. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE, prepare } from '../data/cache.js';
import { fixed, table } from '../markdown.js';
import { start } from '../processes.js';
import { RUNNERS } from '../runners/index.js';
import { childArguments } from './measure.js';

const PROJECT = new URL('../../', import.meta.url).href;
const SHOWN = 30;

/** Milliseconds in each function itself, the largest first. */
function selfTimes({ nodes, samples, timeDeltas }) {
  const frames = new Map(nodes.map(({ id, callFrame }) => [id, callFrame]));
  const times = new Map();
  samples.forEach((id, index) => {
    const { functionName, url, lineNumber } = frames.get(id);
    const place = url && `${url.replace(PROJECT, '')}:${lineNumber + 1}`;
    const name = `${functionName.slice(0, 60) || '(anonymous)'} ${place}`;
    times.set(name, (times.get(name) ?? 0) + timeDeltas[index] / 1000);
  });
  return [...times].sort(([, a], [, b]) => b - a);
}

export async function profile(runner, set) {
  const data = await prepare(set);
  const parameters = RUNNERS[runner].command?.(data).slice(1) ?? childArguments(runner, data, 'count');
  const name = `${runner.replace(/\W/g, '-')}.${set}.cpuprofile`;
  const flags = ['--cpu-prof', '--cpu-prof-interval=250', `--cpu-prof-dir=${CACHE}`, `--cpu-prof-name=${name}`];
  await start([process.execPath, ...flags, ...parameters], { stdout: 'ignore' }).finished;

  const times = selfTimes(JSON.parse(readFileSync(join(CACHE, name), 'utf8')));
  const total = times.reduce((sum, [, time]) => sum + time, 0);
  const rows = times.slice(0, SHOWN).map(([frame, time]) => [fixed(time), fixed((100 * time) / total, 1), frame]);
  return [
    table(['ms', '%', 'function'], rows),
    `${fixed(total)} ms in all, with start-up. The profile, for Chrome's DevTools: ${join(CACHE, name)}`,
    `To run it with other flags: node ${parameters.map((parameter) => JSON.stringify(parameter).replaceAll('$', '\\$')).join(' ')}`,
  ].join('\n\n');
}
