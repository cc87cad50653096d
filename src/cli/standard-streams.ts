import { fstatSync, writeFileSync } from 'node:fs';
import { Writable } from 'node:stream';
import type { Sink } from '../report/index.js';
import { onInterrupt } from './interrupt.js';
import { Output } from './output.js';
import { ProgressBar } from './progress-bar.js';

/** One of the process's two streams. */
export interface StandardStream extends Sink {
  readonly output: Output;
}

/** Standard output, standard error and the progress bar, which may all share one screen. */
export interface Streams {
  readonly stdout: StandardStream;
  readonly stderr: StandardStream;
  readonly bar?: ProgressBar;
  /** Clears the bar, and waits until all is written. */
  finish(): Promise<void>;
}

/** After `> file`, Node's own stream drops in silence the part of a write that a full disk does not take. */
function carefulFile(fd: number): Writable {
  const write = (text: string, _: BufferEncoding, done: (error?: Error) => void): void => {
    try {
      writeFileSync(fd, text);
      done();
    } catch (error) {
      done(error instanceof Error ? error : new Error(String(error)));
    }
  };
  // The output learns of a failure from the write's callback.
  return new Writable({ write, decodeStrings: false }).on('error', () => undefined);
}

function outputOf(stream: NodeJS.WriteStream & { fd: number }, name: string, bar?: ProgressBar): Output {
  if (fstatSync(stream.fd).isFile()) return new Output(carefulFile(stream.fd), name);
  return new Output(stream, name, stream.isTTY ? () => bar?.clear() : undefined);
}

/** What waits for the other stream goes out first, so that on a screen, or after `2>&1`, all is in input order. */
function inOrder({ isTTY, columns }: NodeJS.WriteStream, output: Output, other: Output): StandardStream {
  return {
    output,
    isTTY,
    columns,
    write(text) {
      other.flush();
      return output.write(text);
    },
  };
}

export function openStreams({ progress }: { progress: boolean }): Streams {
  const canDraw = progress && process.stderr.isTTY && process.env.TERM !== 'dumb';
  const bar = canDraw ? new ProgressBar(process.stderr) : undefined;
  const release = bar && onInterrupt(() => bar.clear());
  const out = outputOf(process.stdout, 'standard output', bar);
  const err = outputOf(process.stderr, 'standard error', bar);
  return {
    stdout: inOrder(process.stdout, out, err),
    stderr: inOrder(process.stderr, err, out),
    bar,
    async finish() {
      bar?.clear();
      release?.();
      await Promise.all([out.finish(), err.finish()]);
    },
  };
}
