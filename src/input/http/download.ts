/** The bytes at a URL, or a range of them. After a cut connection it goes on, if the file is known to be the same. */
import { messageOf } from '../source-error.js';
import { Connection, type UrlInit } from './connection.js';
import type { Answer } from './exchange.js';
import { isEncoded, lengthOf, refusalOf } from './response.js';

/** In milliseconds, before each try in a row that follows one which brought nothing new. */
const PAUSES = [0, 250, 1000];

const PARTIAL = 206;
const PAST_THE_END = 416;

/** What tells one state of a file from another. */
interface Version {
  readonly etag: string | null;
  readonly modified: string | null;
  readonly size: number | null;
}

/** Where an answer's body starts in the file, and the file's size. */
function placeOf(answer: Answer): { start: number; size: number | undefined } {
  if (answer.status !== PARTIAL) return { start: 0, size: lengthOf(answer) };
  const [, start, size] = /^bytes (\d+)-\d+\/(\d+)?/.exec(answer.headers.get('content-range') ?? '') ?? [];
  return { start: isEncoded(answer) ? NaN : Number(start), size: size ? Number(size) : undefined };
}

function versionOf(answer: Answer): Version {
  const { headers } = answer;
  return { etag: headers.get('etag'), modified: headers.get('last-modified'), size: placeOf(answer).size ?? null };
}

/** A weak tag does not vouch for the bytes. */
function validatorOf({ etag, modified }: Version): string | null {
  return etag !== null && !etag.startsWith('W/') ? etag : modified;
}

/** A part need not repeat the validator, as it is sent only under our condition. The whole file must. */
function isSame(first: Version, answer: Answer): boolean {
  const now = versionOf(answer);
  const agree = (key: keyof Version): boolean => first[key] === null || now[key] === null || first[key] === now[key];
  const isVouchedFor = answer.status === PARTIAL || validatorOf(now) === validatorOf(first);
  const isByTag = validatorOf(first) === first.etag;
  return isVouchedFor && agree('etag') && agree('size') && (isByTag || agree('modified'));
}

export class Download implements AsyncIterableIterator<Uint8Array> {
  readonly #url: URL;
  readonly #init: UrlInit;
  readonly #end: number;
  readonly #closed = new AbortController();
  readonly #chunks = this.#read();
  #position: number;
  #connection: Connection;
  #answer: Answer | undefined;

  /** That of the whole file, once the server has told it. */
  size: number | undefined;

  constructor(url: URL, init: UrlInit, start = 0, end = Infinity) {
    [this.#url, this.#init, this.#position, this.#end] = [url, init, start, end];
    this.#connection = new Connection(init, this.#closed.signal);
  }

  /** Asks for the range, and tells whether the server sends just that. If not, the download is closed. */
  async seek(): Promise<boolean> {
    if (!this.#canRepeat()) return false;
    const answer = await this.#connection.ask(this.#url, this.#range()).catch(() => undefined);
    this.#answer = answer;
    if (answer?.status === PARTIAL && placeOf(answer).start === this.#position) return true;
    await this.return();
    // That range is empty, as a closed download is.
    return answer?.status === PAST_THE_END;
  }

  next(): Promise<IteratorResult<Uint8Array, void>> {
    return this.#chunks.next();
  }

  /** It does not wait for a chunk that has been asked for. */
  return(): Promise<IteratorResult<Uint8Array, void>> {
    this.#closed.abort();
    return this.#chunks.return();
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  #canRepeat(): boolean {
    return (this.#init.method ?? 'GET').toUpperCase() === 'GET';
  }

  #range(): Record<string, string> {
    // A range cannot be empty.
    return {
      range: `bytes=${this.#position}-${this.#end === Infinity ? '' : Math.max(this.#end - 1, this.#position)}`,
    };
  }

  async *#read(): AsyncGenerator<Uint8Array, void> {
    try {
      let answer = this.#answer ?? (await this.#connection.ask(this.#url, {}));
      const refusal = refusalOf(answer);
      if (refusal) throw refusal;
      const version = versionOf(answer);
      this.size = version.size ?? undefined;
      for (let pauses = [...PAUSES]; ;) {
        const before = this.#position;
        const cut = yield* this.#take(answer);
        if (cut === undefined) return;
        if (this.#position > before) pauses = [...PAUSES];
        answer = await this.#askAgain(version, !isEncoded(answer), pauses, cut);
      }
    } finally {
      this.#closed.abort();
    }
  }

  /** Gives what is new in an answer. The result is why it was not all, if so. */
  async *#take(answer: Answer): AsyncGenerator<Uint8Array, string | undefined> {
    let at = placeOf(answer).start;
    if (!(at <= this.#position)) throw new Error('the server sent another range than was asked for');
    try {
      for await (const chunk of this.#connection.bodyOf(answer)) {
        const fresh = chunk.subarray(Math.min(this.#position - at, chunk.length), Math.max(this.#end - at, 0));
        at += chunk.length;
        this.#position += fresh.length;
        if (fresh.length > 0) yield fresh;
        if (at > this.#end) return undefined;
      }
    } catch (error) {
      if (this.#connection.isGivenUp) throw error;
      const { code } = error as { code?: unknown };
      // These are zlib's, and asking again would bring the same.
      if (/^(?:Z_|ERR__ERROR_)/.test(String(code)))
        throw new Error(`its content encoding is damaged (${messageOf(error)})`, { cause: error });
      return `the connection was cut after ${this.#position} bytes`;
    }
    const isShort = at < Math.min(this.#end, this.size ?? this.#position);
    return isShort ? `the server stopped after ${this.#position} bytes` : undefined;
  }

  /** A server that ignores the range, or encodes, sends all again. Each try uses up one of the `pauses`. */
  async #askAgain(version: Version, asksRange: boolean, pauses: number[], cut: string): Promise<Answer> {
    const validator = validatorOf(version);
    if (!this.#canRepeat()) throw new Error(cut);
    if (validator === null) throw new Error(`${cut}, and the server gives no ETag or Last-Modified to go on by`);
    const headers = asksRange ? { ...this.#range(), 'if-range': validator } : {};
    for (let pause; (pause = pauses.shift()) !== undefined;) {
      this.#connection.close();
      await new Promise((resolve) => setTimeout(resolve, pause));
      const connection = (this.#connection = new Connection(this.#init, this.#closed.signal));
      const answer = await connection.ask(this.#url, headers).catch((error: unknown) => {
        if (connection.isGivenUp) throw error;
      });
      if (!answer || answer.status >= 500) continue;
      const refusal = refusalOf(answer);
      if (refusal) throw new Error(`${cut}, and then ${refusal.message}`);
      if (!isSame(version, answer)) throw new Error(`${cut}, and the file has changed since; read it again`);
      return answer;
    }
    throw new Error(`${cut}, and ${PAUSES.length} more tries brought nothing`);
  }
}
