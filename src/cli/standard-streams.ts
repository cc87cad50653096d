import { fstatSync } from 'node:fs';
import { progressBar, type ProgressBar } from '../report/progress-bar.js';
import { areSame, descriptorStream } from './output/descriptor-stream.js';
import { onInterrupt } from './interrupt.js';
import { Output, type OutputSink } from './output/output.js';

/** Standard output, standard error and the progress bar, which may all share one screen. */
export interface Streams {
  readonly stdout: OutputSink;
  readonly stderr: OutputSink;
  readonly bar?: ProgressBar;
  /** Clears the bar, and waits until all is written. */
  finish(): Promise<void>;
}

function outputOf(stream: NodeJS.WriteStream & { fd: number }, name: string, bar?: ProgressBar): Output {
  if (fstatSync(stream.fd).isFile()) return new Output(descriptorStream(stream.fd), name);
  return new Output(stream, name, stream.isTTY ? bar?.close : undefined);
}

/** What waits for the other stream goes out first, so that on a screen, or after `2>&1`, all is in input order. */
function inOrder({ isTTY, columns }: NodeJS.WriteStream, output: Output, other: Output): OutputSink {
  return {
    output,
    isTTY,
    columns,
    write(chunk) {
      other.flush();
      return output.write(chunk);
    },
  };
}

export function openStreams({ progress }: { progress: boolean }): Streams {
  const bar = progress && process.stderr.isTTY ? progressBar(process.stderr) : undefined;
  const release = bar && onInterrupt(bar.close);
  const out = outputOf(process.stdout, 'standard output', bar);
  // Once a pipe is full, two streams to it would tear each other's lines.
  const isOnePipe = !fstatSync(process.stderr.fd).isFile() && areSame(process.stdout.fd, process.stderr.fd);
  const err = outputOf(isOnePipe ? process.stdout : process.stderr, 'standard error', bar);
  return {
    stdout: inOrder(process.stdout, out, err),
    stderr: inOrder(process.stderr, err, out),
    bar,
    async finish() {
      bar?.close();
      release?.();
      await Promise.all([out.finish(), err.finish()]);
    },
  };
}
