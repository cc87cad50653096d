import { asBytes, isChunk, Slicer, type Chunk } from './chunks.js';
import { lengthOf, nameOfUrl, refusalOf, type ResponseHead } from './http/response.js';
import { utf8Length } from './strings.js';

/**
 * Where the input comes from. A string is always the text itself, never a path. Node streams are async iterables.
 * An async iterable may tell its `name`, and its `size` in bytes.
 */
export type Source = Chunk | Blob | WebStream | WebResponse | Iterable<Chunk> | AsyncIterable<Chunk>;

interface WebStream {
  getReader(): {
    read(): Promise<{ done: boolean; value?: Chunk }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

interface WebResponse extends ResponseHead {
  readonly url: string;
  readonly body: WebStream | AsyncIterable<Chunk> | null;
}

/** Under this key a source gives chunks that are good only until the next is asked for, which is all that a read needs. */
export const LEND_CHUNKS = Symbol.for('millrace.lendChunks');

export interface Lending {
  readonly [LEND_CHUNKS]: () => AsyncIterator<Chunk>;
}

/** Under this key a source can seek. Both keys are registered, as the command has its own copy of this module. */
export const OPEN_RANGE = Symbol.for('millrace.openRange');

export interface Seeking {
  /**
   * Gives the source's own bytes from `start` up to `end`, or as many as there are. A chunk is good until the next is
   * asked for. The result is undefined if it turns out that the source cannot seek.
   */
  readonly [OPEN_RANGE]: (start: number, end?: number) => Promise<AsyncIterable<Uint8Array> | undefined>;
}

/** What a Node stream, a File or the result of `fromFile` may have, beside its chunks. */
interface Extras {
  readonly name?: unknown;
  readonly path?: unknown;
  readonly size?: unknown;
  readonly destroy?: () => void;
  readonly once?: (event: 'error', listener: () => void) => void;
}

/** What a source that unpacks itself tells with each chunk. */
export interface Unpacked {
  /** How many of its own bytes it has read. */
  readonly ownBytes: number;
  /** The name of the file inside, if it is an archive. */
  readonly name: string | undefined;
  /** Whether it has also undone the gzip that is left to a read as a rule. */
  readonly wasGzip?: boolean;
}

export interface Pulled {
  readonly done?: boolean;
  readonly value?: unknown;
  readonly unpacked?: Unpacked;
}

/** A source that is being read. */
export interface OpenSource {
  next(): Pulled | PromiseLike<Pulled>;
  /** Lets go of the source before its end. */
  close(): unknown;
}

function isBlob(source: object): source is Blob {
  return 'stream' in source && typeof source.stream === 'function' && 'size' in source;
}

function isResponse(source: object): source is WebResponse {
  return 'body' in source && 'headers' in source && 'status' in source && 'ok' in source;
}

/** Throws unless the value is a source. It starts nothing. */
export function acceptSource(source: unknown): void {
  if (isChunk(source)) return;
  const isObject = typeof source === 'object' && source !== null;
  const keys = ['getReader', Symbol.asyncIterator, Symbol.iterator];
  if (!isObject || !(isBlob(source) || isResponse(source) || keys.some((key) => key in source))) {
    const advice = isObject && 'body' in source ? '; for a request, pass its body' : '';
    throw new TypeError(
      `a source must be a string, bytes, a Blob, a Response, a stream or an iterable of chunks${advice}`,
    );
  }
  // A Node stream that fails before it is read would end the process. Reading it gives the error again.
  (source as Extras).once?.('error', () => undefined);
}

export function nameOf(source: Source): string | undefined {
  if (isChunk(source)) return undefined;
  if (isResponse(source)) return /^https?:/.test(source.url) ? nameOfUrl(new URL(source.url)) : undefined;
  const { name, path } = source as Extras;
  return [name, path].find((value) => typeof value === 'string');
}

/** In bytes. For a string this takes a pass over it. */
export function sizeOf(source: Source): number | undefined {
  if (isChunk(source)) return typeof source === 'string' ? utf8Length(source) : source.byteLength;
  if (isResponse(source)) return lengthOf(source);
  const { size } = source as Extras;
  // The size of a Set counts its chunks.
  return typeof size === 'number' && !(Symbol.iterator in source) ? size : undefined;
}

function openResponse(response: WebResponse): OpenSource {
  const [body, refusal] = [openSource(response.body ?? []), refusalOf(response)];
  return refusal ? { ...body, next: () => Promise.reject(refusal) } : body;
}

export function openSource(source: Source): OpenSource {
  if (isChunk(source)) return openSource([source]);
  if (isBlob(source)) return openSource(source.stream());
  if (isResponse(source)) return openResponse(source);
  if ('getReader' in source) {
    const reader = source.getReader();
    const next = async (): Promise<Pulled> => {
      const pulled = await reader.read();
      if (pulled.done) reader.releaseLock();
      return pulled;
    };
    return { next, close: () => reader.cancel().finally(() => reader.releaseLock()) };
  }
  const iterator =
    (source as Partial<Lending>)[LEND_CHUNKS]?.() ??
    (Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]());
  return {
    next: () => iterator.next(),
    close(): unknown {
      // The iterator of a Node stream would wait for a chunk that may never come before it lets go.
      (source as Extras).destroy?.();
      return iterator.return?.();
    },
  };
}

/** Where a byte lies in a string is known only by encoding all before it. */
function* rangeOfText(text: string, start: number, end: number): Generator<Uint8Array> {
  const slicer = new Slicer();
  let offset = 0;
  const cut = (slice: Uint8Array): Uint8Array => {
    const from = offset;
    offset += slice.length;
    return slice.subarray(Math.max(start - from, 0), Math.max(end - from, 0));
  };
  for (const slice of slicer.slices(text)) {
    if (offset >= end) return;
    yield cut(slice);
  }
  yield cut(slicer.rest());
}

/** For a source that gives no text. */
export async function* bytesOf(source: Source): AsyncGenerator<Uint8Array> {
  const open = openSource(source);
  let pulled: Pulled | undefined;
  try {
    while (!(pulled = await open.next()).done) {
      const bytes = pulled.value as Uint8Array;
      if (bytes.length > 0) yield bytes;
    }
  } finally {
    if (pulled && !pulled.done) await open.close();
  }
}

/** Whether `openRange` is worth asking. */
export function maySeek(source: Source): boolean {
  return isChunk(source) || isBlob(source) || OPEN_RANGE in source;
}

/** As `Seeking` has it, for any source. The bytes of a string are those of its UTF-8. */
export async function openRange(
  source: Source,
  start: number,
  end?: number,
): Promise<AsyncIterable<Uint8Array> | undefined> {
  if (isChunk(source)) {
    const isText = typeof source === 'string';
    return bytesOf(isText ? rangeOfText(source, start, end ?? Infinity) : asBytes(source).subarray(start, end));
  }
  if (isBlob(source)) return bytesOf(source.slice(start, end));
  return (source as Partial<Seeking>)[OPEN_RANGE]?.(start, end);
}
