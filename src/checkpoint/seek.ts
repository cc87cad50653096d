/** Looks at a source that can seek before it is read, to start near `from`, and to refuse other input before any record. */
import { Halt } from '../diagnostics/fault.js';
import { ByteBuffer } from '../input/byte-buffer.js';
import { NO_BYTES } from '../input/bytes.js';
import { encodingOf } from '../input/encodings/codec.js';
import { Utf8 } from '../input/encodings/utf8.js';
import { maySeek, openRange, type Source } from '../input/source.js';
import { fingerprint, Head, SAMPLE } from './fingerprints.js';
import type { StoredCheckpoint } from './stored.js';
import { changedBefore, recallsKeys, type StretchOptions } from './stretch.js';

/** How a read leaves out the start of its source. */
export interface Jump {
  /** The source's bytes from `position` on, which is a little before `from`. */
  readonly rest: AsyncIterable<Uint8Array>;
  readonly position: number;
  /** Whether the bytes that are left out have shown that they are UTF-8. */
  readonly isProven: boolean;
  readonly head: Head;
}

const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];
/** So many bytes more complete a character that the head would cut. */
const REST_OF_CHARACTER = 3;

/** A range of the source, as a read of plain UTF-8 would hold it. */
async function readRange(source: Source, start: number, end: number): Promise<ByteBuffer | undefined> {
  const chunks = await openRange(source, start, end);
  if (!chunks) return undefined;
  const buffer = new ByteBuffer();
  buffer.moveTo(start);
  const codec = new Utf8(buffer, true);
  for await (const chunk of chunks) codec.write(chunk, false);
  codec.write(NO_BYTES, true);
  return buffer;
}

/** Undefined if the source cannot seek after all, or does not start as the text did: it may be packed, or other input. */
async function readHead(source: Source, ends: readonly StoredCheckpoint[]): Promise<Head | undefined> {
  const buffer = await readRange(source, 0, SAMPLE + REST_OF_CHARACTER);
  if (!buffer) return undefined;
  if (BYTE_ORDER_MARK.every((byte, index) => buffer.byteAt(index) === byte)) buffer.origin = BYTE_ORDER_MARK.length;
  const head = new Head();
  head.note(buffer);
  return ends.every((end) => head.matches(end)) ? head : undefined;
}

async function confirmSample(source: Source, end: StoredCheckpoint): Promise<void> {
  const buffer = await readRange(source, end.input.sampleStart, end.location.offset);
  if (buffer && fingerprint(buffer.view(buffer.start, buffer.end)) !== end.input.sample)
    throw new Halt(changedBefore(end));
}

async function* restOf(source: Source, position: number): AsyncGenerator<Uint8Array> {
  const chunks = await openRange(source, position);
  if (!chunks) throw new Error('it can no longer be read from the middle');
  yield* chunks;
}

/** The ends of a read whose offsets are places in the source too. */
function plainEnds({ from, until }: StretchOptions): StoredCheckpoint[] {
  return [from, until].filter((end) => end !== undefined).filter(({ input }) => input.isPlain);
}

export function canSeek(source: Source, options: StretchOptions & { readonly encoding: string | undefined }): boolean {
  return plainEnds(options).length > 0 && maySeek(source) && encodingOf(options.encoding ?? 'UTF-8') === 'UTF-8';
}

/** Without a jump, the read starts at the start. */
export async function seek(source: Source, options: StretchOptions): Promise<Jump | undefined> {
  const ends = plainEnds(options);
  const head = await readHead(source, ends);
  if (!head) return undefined;
  // The head is known to be plain only if the place lies past it.
  const target = ends.find((end) => end === options.from && end.location.offset >= SAMPLE && !recallsKeys(options));
  // The read itself starts with the sample before the place that it jumps to.
  for (const end of ends) if (end !== target) await confirmSample(source, end);
  if (!target) return undefined;
  const { sampleStart: position, isProven } = target.input;
  return { rest: restOf(source, position), position, isProven, head };
}
