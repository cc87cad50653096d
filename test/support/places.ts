/** Files and servers to read from, and what a read of all that is there gives. */
import { once } from 'node:events';
import fs from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { readAll, type ReadOptions } from '../../src/index.js';
import type { Files } from './archives.js';
import { modelOf } from './reading.js';

let root: string | undefined;

/** A new folder with these files. */
export function folderOf(files: Files = {}): string {
  if (root === undefined) {
    const made = (root = fs.mkdtempSync(join(tmpdir(), 'millrace-')));
    process.on('exit', () => fs.rmSync(made, { recursive: true, force: true }));
  }
  const folder = fs.mkdtempSync(join(root, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const fileOf = (name: string, content: string | Buffer) => join(folderOf({ [name]: content }), name);

/** Call it in a `describe`. Each server is on loopback, and is closed after its test. */
export function servers(): (listener: RequestListener) => Promise<string> {
  const open: ReturnType<typeof createServer>[] = [];
  afterEach(() => open.splice(0).forEach((server) => server.close().closeAllConnections()));
  return async (listener) => {
    const server = createServer(listener).listen(0, '127.0.0.1');
    open.push(server);
    await once(server, 'listening');
    return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  };
}

/** Names are given without their temporary folder or their server. `faults` are the fatal ones. */
export async function outcomeOf(sources, options?: ReadOptions) {
  const short = (name: string) => name.replace(/^(?:.*\/case-\w+|http:\/\/[^/]+)\/?/, '');
  const [values, names, diagnostics, progress] = [[], [], [], []];
  const summary = await readAll(
    sources,
    modelOf(),
    {
      node: ({ value, source }) => [values.push(value), names.push(short(source))],
      diagnostic: (diagnostic) => diagnostics.push({ ...diagnostic, source: short(diagnostic.source) }),
      progress: (event) => progress.push(event),
    },
    options,
  );
  const fatal = diagnostics.filter(({ severity }) => severity === 'fatal');
  const faults = fatal.map(({ source, code }) => `${source} ${code}`);
  return { values, names, diagnostics, faults, message: fatal[0]?.message, progress, summary };
}

/** NDJSON of the numbers from 0, and those numbers. */
export function numbers(count: number): { text: Buffer; all: number[] } {
  const all = Array.from({ length: count }, (_, index) => index);
  return { text: Buffer.from(`${all.join('\n')}\n`), all };
}

/** Runs a test with nothing else on the PATH than one folder. */
export async function withPath<Result>(folder: string, test: () => Promise<Result>): Promise<Result> {
  const { PATH } = process.env;
  process.env.PATH = folder;
  try {
    return await test();
  } finally {
    process.env.PATH = PATH;
  }
}
