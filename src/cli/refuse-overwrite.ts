import { fstatSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { ReadFlags } from './flags.js';
import { STANDARD_INPUT } from './job.js';

/** The same for every name of one file, links included. A device or a pipe has nothing to lose, and gets none. */
function identity(file: string | number): string | undefined {
  try {
    const options = { bigint: true, throwIfNoEntry: false } as const;
    const stats = typeof file === 'number' ? fstatSync(file, options) : statSync(file, options);
    if (stats === undefined) return join(realpathSync(dirname(String(file))), basename(String(file)));
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    // Opening it will fail too, and say why.
    return undefined;
  }
}

/** Throws if `--out` or `--rejects` names a file that is read, or if both name one file. */
export function refuseOverwrite(files: readonly string[], { out, rejects, model, schema }: ReadFlags): void {
  if (out === undefined && rejects === undefined) return;
  const read = [...files.map((file) => (file === STANDARD_INPUT ? 0 : file)), model, schema];
  const inputs = new Set(read.filter((file) => file !== undefined).map(identity));
  const [outId, rejectsId] = [out, rejects].map((path) => path && identity(path));
  if (outId && inputs.has(outId)) throw new Error(`--out would overwrite the input ${out}`);
  if (rejectsId && inputs.has(rejectsId)) throw new Error(`--rejects would overwrite the input ${rejects}`);
  if (outId && outId === rejectsId) throw new Error(`--out and --rejects are the same file, ${out}`);
}
