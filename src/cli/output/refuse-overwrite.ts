/** Keeps the command from writing into a file that it reads, and two outputs from spoiling one file. */
import { fstatSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { CheckFlags } from '../flags.js';
import { STANDARD_INPUT } from '../job.js';
import { type OutputTarget, STANDARD_ERROR, STANDARD_OUTPUT } from './output-target.js';

type ModelFlags = Pick<CheckFlags, 'model' | 'schema' | 'dtd'>;

const STANDARD_STREAMS: readonly OutputTarget[] = [
  { name: 'standard output', kind: 'descriptor', fd: STANDARD_OUTPUT },
  { name: 'standard error', kind: 'descriptor', fd: STANDARD_ERROR },
];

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

/** The input, model, schema or DTD that has this identity. */
function inputAt(
  id: string | undefined,
  files: readonly string[],
  { model, schema, dtd }: ModelFlags,
): string | undefined {
  if (id === undefined) return undefined;
  return [...files, model, schema, dtd].find((file) => file && identity(file === STANDARD_INPUT ? 0 : file) === id);
}

/** After `>> input` the command would read its own output, and might never end. */
export function refuseOutputAsInput(files: readonly string[], flags: ModelFlags = {}): void {
  const input = inputAt(identity(STANDARD_OUTPUT), files, flags);
  if (input === undefined) return;
  throw new Error(`${input === STANDARD_INPUT ? 'standard input' : `the input ${input}`} is also standard output`);
}

/** An output, and the flag that names it. */
type Named = readonly [flag: string, target: OutputTarget];

function refuseSameFile([firstFlag, first]: Named, [secondFlag, second]: Named): void {
  // Descriptors are only added to, so they can share a file.
  if (first.kind === 'descriptor' && second.kind === 'descriptor') return;
  const id = identityOf(first);
  if (id === undefined || id !== identityOf(second)) return;
  throw new Error(
    first.kind === 'descriptor'
      ? `${secondFlag} and ${first.name} are the same file, ${second.name}`
      : `${firstFlag} and ${secondFlag} are the same file, ${first.name}`,
  );
}

/** By the flag that names them. */
type Outputs = Readonly<Record<string, OutputTarget | readonly OutputTarget[] | undefined>>;

function listOf(outputs: Outputs): Named[] {
  return Object.entries(outputs).flatMap(([flag, targets = []]) => [targets].flat().map((one): Named => [flag, one]));
}

/** Lines of JSON can share a stream. In a table, a line of anything else is damage. */
export function refuseSharedStream(tables: readonly OutputTarget[], others: Outputs): void {
  for (const [flag, other] of listOf(others)) {
    const isShared = other.kind === 'descriptor' && tables.some((it) => it.kind === 'descriptor' && it.fd === other.fd);
    if (isShared) throw new Error(`${flag} and the table would both go to ${other.name}; give one of them a file`);
  }
}

/** Throws if one of the outputs is a file that is read, or two are one file. */
export function refuseOverwrite(files: readonly string[], flags: ModelFlags, outputs: Outputs): void {
  const named = listOf(outputs);
  for (const [flag, target] of named) {
    if (target.kind === 'descriptor' && target.fd === STANDARD_OUTPUT) refuseOutputAsInput(files, flags);
    else if (inputAt(identityOf(target), files, flags) !== undefined) {
      throw new Error(`${flag} would overwrite the input ${target.name}`);
    }
  }
  named.forEach((second, i) => named.slice(0, i).forEach((first) => refuseSameFile(first, second)));
  // The report's file would take the place of one that the usual report is being written to.
  const report = named.find(([flag]) => flag === '--report-file');
  if (report) for (const stream of STANDARD_STREAMS) refuseSameFile([stream.name, stream], report);
}
