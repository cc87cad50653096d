/** One request of a download. It gives up on a server that stalls, and keeps the URL's secrets out of its errors. */
import { messageOf } from '../source-error.js';
import type { Answer } from './exchange.js';
import { send } from './send.js';

/** In milliseconds. The longest is what a timer can hold. */
const STALL_TIMEOUT = 30_000;
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** The options of `fetch`, and one more. */
export interface UrlInit extends RequestInit {
  /** How many milliseconds the server may stay silent while the read waits for it. Default: 30,000. */
  readonly stallTimeout?: number;
}

/** The user and the password, as the header that stands for them. */
function authorizationOf({ username, password }: URL): Record<string, string> {
  if (username === '' && password === '') return {};
  const bytes = `${username}:${password}`.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  return { authorization: `Basic ${btoa(bytes)}` };
}

/** An error of its own, as the given one may hold the URL in its words, its properties or its cause. */
function discreet(error: unknown): Error {
  // `fetch` tells the reason in the cause, and Node, for a host of several addresses, in a list.
  const { cause, errors } = Object(error) as { cause?: unknown; errors?: unknown[] };
  const inner = cause ?? errors?.[0];
  if (inner !== undefined) return discreet(inner);
  const { code } = Object(error) as { code?: unknown };
  return Object.assign(
    new Error(
      messageOf(error)
        .replace(/\w+:\/\/\S+/g, 'the URL')
        .trim(),
    ),
    { code },
  );
}

export class Connection {
  readonly #init: UrlInit;
  readonly #controller = new AbortController();
  readonly #signal: AbortSignal;

  /** `closed` aborts when the download is no longer wanted. */
  constructor(init: UrlInit, closed: AbortSignal) {
    this.#init = init;
    this.#signal = AbortSignal.any([this.#controller.signal, closed, ...(init.signal ? [init.signal] : [])]);
  }

  /** Whether it was given up from our side, rather than lost. */
  get isGivenUp(): boolean {
    return this.#signal.aborted;
  }

  ask(given: URL, headers: Readonly<Record<string, string>>): Promise<Answer> {
    const url = Object.assign(new URL(given), { username: '', password: '' });
    // What is not encoded for the way has a known size, and can be asked for from the middle.
    const all = { 'accept-encoding': 'identity', ...authorizationOf(given), ...headers };
    return this.#watch(send({ url, init: this.#init, headers: all, signal: this.#signal }));
  }

  async *bodyOf(answer: Answer): AsyncGenerator<Uint8Array, void> {
    const chunks = answer.body[Symbol.asyncIterator]();
    for (let next; !(next = await this.#watch(chunks.next())).done;) yield next.value;
  }

  close(): void {
    this.#controller.abort();
  }

  /** Only the time spent in here counts, so a slow reader is not taken for a stalled server. */
  async #watch<Value>(pending: Promise<Value>): Promise<Value> {
    const { stallTimeout = STALL_TIMEOUT } = this.#init;
    const giveUp = (): void =>
      this.#controller.abort(new Error(`the server sent nothing for ${stallTimeout / 1000} s`));
    // After the process was busy or asleep, timers run before what has arrived is looked at. So the second one decides.
    let timer = setTimeout(() => (timer = setTimeout(giveUp, 10)), Math.min(stallTimeout, LONGEST_TIMEOUT));
    try {
      const value = await pending;
      // A body of no stated length ends as if it were whole when we cut its connection.
      this.#signal.throwIfAborted();
      return value;
    } catch (error) {
      throw this.isGivenUp ? this.#signal.reason : discreet(error);
    } finally {
      clearTimeout(timer);
    }
  }
}
