/** Where a reporter writes: a Node stream, the writer of a web stream, or an object of your own. */
export interface Sink {
  /** Gets whole lines. A returned promise holds the reader back, as does a full Node stream. */
  write(text: string): unknown;
  /** Whether it is a terminal, which turns colour on. */
  readonly isTTY?: boolean;
  /** The terminal's width in cells. */
  readonly columns?: number;
}

/** Whether the sink is a terminal that takes escape sequences. */
export function isCapableTerminal(sink: Sink): boolean {
  return sink.isTTY === true && globalThis.process?.env.TERM !== 'dumb';
}

/** What we need of a Node stream, without depending on Node. */
interface Drainable {
  readonly writableNeedDrain: boolean;
  on(event: 'drain' | 'close', listener: () => void): unknown;
  off(event: 'drain' | 'close', listener: () => void): unknown;
}

function isFull(sink: object): sink is Drainable {
  return 'writableNeedDrain' in sink && sink.writableNeedDrain === true;
}

/** A stream that fails closes, and never drains. */
function drained(stream: Drainable): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      stream.off('drain', done);
      stream.off('close', done);
      resolve();
    };
    stream.on('drain', done);
    stream.on('close', done);
  });
}

/** Gives a function that writes to the sink, and returns a promise only where there is cause to wait. */
export function writerFor<Chunk extends string | Uint8Array>(sink: {
  write(chunk: Chunk): unknown;
}): (chunk: Chunk) => unknown {
  // One wait serves all writes, as the push parser goes on writing without it.
  let waiting: Promise<void> | undefined;
  return (chunk) => {
    if (chunk.length === 0) return undefined;
    const result = sink.write(chunk);
    if (!isFull(sink)) return result;
    return (waiting ??= drained(sink).finally(() => (waiting = undefined)));
  };
}
