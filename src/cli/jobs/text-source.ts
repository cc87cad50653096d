/** A source of which only the head and one stretch are at hand. That is all that a read from a checkpoint asks for. */
import { SAMPLE } from '../../checkpoint/fingerprints.js';
import type { StoredCheckpoint } from '../../checkpoint/stored.js';
import type { Checkpoint } from '../../events.js';
import { bytesOf, OPEN_RANGE, type Pulled, type Seeking, type Source } from '../../input/source.js';

/** In bytes: what a fingerprint takes, and the rest of a character. */
export const HEAD_LENGTH = SAMPLE + 3;

/** What a read would have learned from the input's own source. */
export interface TextFacts {
  readonly name: string;
  readonly head: Uint8Array;
  /** Of the file inside, if it is an archive. */
  readonly innerName: string | undefined;
  readonly wasGzip: boolean;
}

/** A checkpoint of ours, or one that `acceptEnds` will check before it is used. */
const stored = (checkpoint: Checkpoint): StoredCheckpoint => checkpoint as StoredCheckpoint;

/** Whether the text before it is plain UTF-8, so that a read can start there. */
export function canStartAt(from: Checkpoint | undefined): boolean {
  return !from || stored(from).input.isPlain;
}

/** Where the stretch must start for a read from this checkpoint. */
export function stretchStart(from: Checkpoint | undefined): number {
  return from && canStartAt(from) && from.location.offset >= SAMPLE ? stored(from).input.sampleStart : 0;
}

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

async function* upTo(chunks: Chunks, length: number): AsyncGenerator<Uint8Array> {
  let left = length;
  for await (const chunk of chunks) {
    yield chunk.subarray(0, left);
    if ((left -= chunk.length) <= 0) return;
  }
}

export function textSource(facts: TextFacts, chunksFrom: (offset: number) => Chunks): Source {
  const { name, head, innerName, wasGzip } = facts;
  const source: AsyncIterable<Uint8Array> & Seeking & { name: string } = {
    name,
    [OPEN_RANGE]: (start, end = Infinity) =>
      Promise.resolve(end <= HEAD_LENGTH ? bytesOf(head.subarray(start, end)) : upTo(chunksFrom(start), end - start)),
    [Symbol.asyncIterator]() {
      const chunks = upTo(chunksFrom(0), Infinity);
      let ownBytes = 0;
      return {
        async next(): Promise<IteratorResult<Uint8Array> & Pulled> {
          const step = await chunks.next();
          if (!step.done) ownBytes += step.value.length;
          return { ...step, unpacked: { ownBytes, name: innerName, wasGzip } };
        },
      };
    },
  };
  return source;
}
