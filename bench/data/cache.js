/** Keeps generated files in the system's temporary folder. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DATA_SETS } from './sets.js';

// A change to the code that makes the data, or the records expected of it, starts a new folder.
const MAKERS = ['records.js', 'layouts.js', 'sets.js', '../speed/tally.js', '../runners/builder.js'];
const hash = createHash('sha256');
for (const file of MAKERS) hash.update(readFileSync(new URL(file, import.meta.url)));

export const CACHE = join(tmpdir(), 'millrace-bench', hash.digest('hex').slice(0, 8));

/** The path of a cached file. If it is missing, `make` gives its content. */
export async function cached(name, make) {
  const file = join(CACHE, name);
  if (existsSync(file)) return file;
  mkdirSync(CACHE, { recursive: true });
  const unfinished = `${file}.${process.pid}`;
  await writeFile(unfinished, await make());
  renameSync(unfinished, file);
  return file;
}

/** A data set as runners take it. For gzip, `bytes` counts the unpacked text. */
export async function prepare(name) {
  const { format, path, select, declared, unpacked, parts } = DATA_SETS[name];
  const file = await cached(name, parts);
  const bytes = unpacked ? (await prepare(unpacked)).bytes : statSync(file).size;
  return { file, format, path, select, declared, bytes };
}
