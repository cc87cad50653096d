/** How the command ends: its exit codes, and its last words. */
import type { Diagnostic } from '../events.js';
import { reasonOf } from '../node/system-error.js';
import { escapeLine } from '../report/escape.js';

/** `faults` is for the input's content. `trouble` is for usage, and for reading or writing. The higher one wins. */
export const EXIT = { ok: 0, faults: 1, trouble: 2 } as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

export function exitCodeOf({ code, severity }: Diagnostic): ExitCode {
  if (code === 'input/io') return EXIT.trouble;
  return severity === 'error' || severity === 'fatal' ? EXIT.faults : EXIT.ok;
}

export function worse(a: ExitCode, b: ExitCode): ExitCode {
  return a > b ? a : b;
}

export function cannotWrite(name: string, cause: unknown): Error {
  return new Error(`cannot write ${escapeLine(name)}: ${reasonOf(cause)}`, { cause });
}

/** Runs a step of writing, and has its failure name the file. */
export function writing<Result>(name: string, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    throw cannotWrite(name, error);
  }
}

/** An error whose every line starts with `file:line:column`. It is written as it is, so that editors can follow it. */
export class LocatedError extends Error {}

/** The text for standard error. */
export function complaint(problem: unknown): string {
  const lines = (problem instanceof Error ? problem.message : String(problem)).split('\n').map(escapeLine);
  return problem instanceof LocatedError ? `${lines.join('\n')}\n` : `millrace: ${lines.join('\n  ')}\n`;
}
