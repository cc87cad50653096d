/** Does for a request what `fetch` does, with Node's `http`. That is reached in a way which means nothing to a bundler. */
import { type Answer, CHECK_URL, type Outgoing } from './exchange.js';

type IncomingMessage = import('node:http').IncomingMessage;
type Readable = import('node:stream').Readable;

const MOST_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];
const FOR_ONE_ORIGIN = /^(?:authorization|proxy-authorization|cookie|host)$/;
const ABOUT_THE_BODY = /^content-/;

/** Some servers refuse a client that has no name. */
const DEFAULT_HEADERS = { accept: '*/*', 'user-agent': 'millrace' };

/** A body that fails before it is read would end the process. Reading it gives the error again. */
const ignore = (): undefined => undefined;

interface Hop {
  readonly url: URL;
  readonly method: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: Uint8Array;
}

/** `Request` knows all the forms of headers and bodies. It is slow to load, so it is asked only if there are any. */
async function firstHop({ url, init, headers: ours }: Outgoing): Promise<Hop> {
  const request = init.headers || init.body ? new Request(url, { ...init, signal: null }) : undefined;
  const headers: Record<string, string> = { ...DEFAULT_HEADERS, ...ours };
  request?.headers.forEach((value, name) => (headers[name] = value));
  const body = request?.body ? new Uint8Array(await request.arrayBuffer()) : undefined;
  return { url, method: init.method?.toUpperCase() ?? 'GET', headers, body };
}

function nextHop(hop: Hop, status: number, header: string): Hop {
  // Node gives a header's bytes as Latin-1.
  const location = header.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`);
  const url = URL.canParse(location, hop.url) ? new URL(location, hop.url) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) throw new Error('the server redirects to what is no http or https URL');
  const becomesGet = status === 303 || (status < 303 && hop.method === 'POST');
  const isKept = ([name]: [string, string]): boolean =>
    !(url.origin !== hop.url.origin && FOR_ONE_ORIGIN.test(name)) && !(becomesGet && ABOUT_THE_BODY.test(name));
  const headers = Object.fromEntries(Object.entries(hop.headers).filter(isKept));
  return becomesGet ? { url, method: 'GET', headers } : { ...hop, url, headers };
}

function request(hop: Hop, signal: AbortSignal): Promise<IncomingMessage> {
  const { url, method, headers, body } = hop;
  const client = globalThis.process.getBuiltinModule(url.protocol === 'https:' ? 'node:https' : 'node:http');
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    let isAnswered = false;
    const sent = client.request(url, { method, headers }, (message) => {
      isAnswered = true;
      resolve(message.on('error', ignore));
    });
    const cut = (): unknown => sent.destroy();
    signal.addEventListener('abort', cut);
    sent.on('close', () => signal.removeEventListener('abort', cut));
    sent.on('error', (error: NodeJS.ErrnoException) => {
      // The server may have closed a connection that was kept from an earlier request.
      const wasStale = !isAnswered && sent.reusedSocket && error.code === 'ECONNRESET' && method === 'GET';
      if (wasStale) resolve(request(hop, signal));
      else reject(error);
    });
    sent.end(body);
  });
}

/** An encoding that is not known is left as it is, as `fetch` leaves it. */
function decoded(body: Readable, encoding: string): Readable {
  const zlib = globalThis.process.getBuiltinModule('node:zlib');
  // It tells gzip from deflate by itself.
  const create = /^(?:(?:x-)?gzip|deflate)$/.test(encoding)
    ? zlib.createUnzip
    : encoding === 'br' && zlib.createBrotliDecompress;
  if (!create) return body;
  // A failure of either stream reaches whoever reads the last.
  return globalThis.process.getBuiltinModule('node:stream').pipeline(body, create(), ignore).on('error', ignore);
}

function answerOf(message: IncomingMessage): Answer {
  const get = (name: string): string | null => message.headers[name]?.toString() ?? null;
  const encodings =
    get('content-encoding')
      ?.toLowerCase()
      .split(/\s*,\s*/) ?? [];
  return { status: message.statusCode ?? 0, headers: { get }, body: encodings.reduceRight(decoded, message) };
}

export async function sendByNode(outgoing: Outgoing): Promise<Answer> {
  const follows = (outgoing.init.redirect ?? 'follow') === 'follow';
  let hop = await firstHop(outgoing);
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const message = await request(hop, outgoing.signal);
    const { statusCode = 0, headers } = message;
    if (!follows || !REDIRECTS.includes(statusCode) || headers.location === undefined) return answerOf(message);
    message.destroy();
    hop = nextHop(hop, statusCode, headers.location);
    outgoing.init[CHECK_URL]?.(hop.url);
  }
  throw new Error(`the server redirects more than ${MOST_REDIRECTS} times`);
}
