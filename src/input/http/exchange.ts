/** One request and its answer, whoever carries them. */
import type { ResponseHead } from './response.js';

/** Under this key the settings of a request can refuse where a redirect leads, by throwing. Only Node's `http` asks. */
export const CHECK_URL = Symbol.for('millrace.checkUrl');

export interface Checking {
  readonly [CHECK_URL]?: (url: URL) => void;
}

export interface Outgoing {
  /** It has no user or password. */
  readonly url: URL;
  /** The user's own settings. */
  readonly init: RequestInit & Checking;
  /** Our headers, by names in lower case. Those of `init` outrank them. */
  readonly headers: Readonly<Record<string, string>>;
  /** Cuts the connection, however far the exchange is. */
  readonly signal: AbortSignal;
}

export interface Answer extends ResponseHead {
  /** With its content encoding undone. It throws if it is cut off. */
  readonly body: AsyncIterable<Uint8Array>;
}
