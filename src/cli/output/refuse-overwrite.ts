/** Keeps the command from writing into a file that it reads, and two outputs from spoiling one file. */
import { fstatSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { CheckFlags } from '../flags.js';
import { STANDARD_INPUT } from '../job.js';
import { type OutputTarget, STANDARD_OUTPUT } from './output-target.js';

type ModelFlags = Pick<CheckFlags, 'model' | 'schema'>;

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

function identityOf(target: OutputTarget): string | undefined {
  if (target.kind === 'descriptor') return identity(target.fd);
  return identity(target.kind === 'file' ? target.path : target.name);
}

/** The input, model or schema that has this identity. */
function inputAt(id: string | undefined, files: readonly string[], { model, schema }: ModelFlags): string | undefined {
  if (id === undefined) return undefined;
  return [...files, model, schema].find((file) => file && identity(file === STANDARD_INPUT ? 0 : file) === id);
}

/** After `>> input` the command would read its own output, and might never end. */
export function refuseOutputAsInput(files: readonly string[], flags: ModelFlags = {}): void {
  const input = inputAt(identity(STANDARD_OUTPUT), files, flags);
  if (input === undefined) return;
  throw new Error(`${input === STANDARD_INPUT ? 'standard input' : `the input ${input}`} is also standard output`);
}

/** Throws if records or rejects would go to a file that is read, or both to one file. */
export function refuseOverwrite(
  files: readonly string[],
  flags: ModelFlags,
  out: OutputTarget,
  rejects: OutputTarget | undefined,
): void {
  for (const [flag, target] of Object.entries({ '--out': out, '--rejects': rejects })) {
    if (target?.kind === 'descriptor' && target.fd === STANDARD_OUTPUT) refuseOutputAsInput(files, flags);
    else if (target && inputAt(identityOf(target), files, flags) !== undefined) {
      throw new Error(`${flag} would overwrite the input ${target.name}`);
    }
  }
  // Descriptors are only added to, so they can share a file.
  if (!rejects || (out.kind === 'descriptor' && rejects.kind === 'descriptor')) return;
  const id = identityOf(out);
  if (id === undefined || id !== identityOf(rejects)) return;
  throw new Error(
    out.kind === 'descriptor'
      ? `--rejects and ${out.name} are the same file, ${rejects.name}`
      : `--out and --rejects are the same file, ${out.name}`,
  );
}
