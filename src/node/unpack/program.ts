/** Unpacks through one of the system's programs, which is fed through a pipe and started with no shell. */
import { spawn } from 'node:child_process';
import type { Writable } from 'node:stream';
import { cutOff, damaged } from './portions.js';

/** By the name of each program: its flags, and the package that Debian has it in. */
const PROGRAMS = {
  bzip2: { flags: ['-dc'], from: 'bzip2' },
  xz: { flags: ['-dc'], from: 'xz-utils' },
  // Large dumps are often packed with the largest window, which zstd takes only when told to.
  zstd: { flags: ['-dc', '--long=31'], from: 'zstd' },
};

type Program = keyof typeof PROGRAMS;

const LONGEST_COMPLAINT = 2000;
const CUT_OFF = /ends unexpectedly|unexpected end|premature end/i;
/** bzip2 calls it a success when it stops at a later stream whose start is damaged. */
const LEFT_OVER = /trailing garbage/;

interface Ending {
  readonly code?: number | null;
  readonly signal?: string | null;
  readonly error?: NodeJS.ErrnoException;
}

function failureOf(program: Program, { code, signal, error }: Ending, complaint: string): Error | undefined {
  if (error?.code === 'ENOENT') {
    const remedy = `install it, as with apt install ${PROGRAMS[program].from}`;
    return new Error(`the program ${program} is needed to unpack it, and is not on the PATH; ${remedy}`);
  }
  if (error) return new Error(`the program ${program} cannot be started (${error.code})`, { cause: error });
  if (signal) return new Error(`the program ${program} was ended by ${signal}`);
  if (LEFT_OVER.test(complaint)) return damaged(program, 'other bytes follow its end');
  if (code === 0) return undefined;
  if (CUT_OFF.test(complaint)) return cutOff(program);
  // Each puts its own name, and its name for the pipe, before its words.
  const words = complaint
    .trim()
    .split('\n')[0]
    .replace(/^.*: /, '')
    .replace(/[.!\s]+$/, '');
  const reason = words.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase()) || `exit status ${code}`;
  return /memory/i.test(reason) ? new Error(`the program ${program} failed: ${reason}`) : damaged(program, reason);
}

/** Each chunk is written before the next is asked for. A program that stops taking them says why by itself. */
async function feed(packed: AsyncIterable<Uint8Array>, pipe: Writable): Promise<void> {
  for await (const chunk of packed) {
    if (await new Promise((resolve) => pipe.write(chunk, resolve))) return;
  }
}

export async function* unpackBy(program: Program, packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void> {
  const child = spawn(program, PROGRAMS[program].flags, { env: { ...process.env, LC_ALL: 'C' }, windowsHide: true });
  const ending = new Promise<Ending>((resolve) => {
    child.on('error', (error) => resolve({ error })).on('close', (code, signal) => resolve({ code, signal }));
  });
  if (child.pid === undefined) throw failureOf(program, await ending, '') as Error;
  let complaint = '';
  child.stderr.setEncoding('utf8').on('data', (text) => (complaint = (complaint + text).slice(0, LONGEST_COMPLAINT)));
  child.stdin.on('error', () => undefined);
  let sourceFailure: { error: unknown } | undefined;
  // If the source fails, the program still unpacks what it has been given.
  const feeding = feed(packed, child.stdin)
    .catch((error: unknown) => void (sourceFailure = { error }))
    .finally(() => child.stdin.end());
  try {
    yield* child.stdout as AsyncIterable<Uint8Array>;
    const failure = failureOf(program, await ending, complaint);
    if (!failure) await feeding;
    if (sourceFailure) throw sourceFailure.error;
    if (failure) throw failure;
  } finally {
    child.kill();
    child.stdin.destroy();
    await ending;
  }
}
