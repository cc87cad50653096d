import type { UrlInit } from './http/connection.js';
import { Download } from './http/download.js';
import { nameOfUrl } from './http/response.js';
import { OPEN_RANGE, type Seeking } from './source.js';

/** What is at a URL, as a source. It is requested anew for each read, so it can be read again. */
export interface UrlSource extends AsyncIterable<Uint8Array> {
  /** The URL without its user, password, query and fragment. */
  readonly name: string;
  /** In bytes. Undefined until a read has begun, and where the server does not tell. */
  readonly size: number | undefined;
}

/** The message leaves the URL out: where it cannot be parsed, nobody knows which part is the password. */
function parse(given: string | URL): URL {
  // In a browser it may be relative to the page.
  const base = (globalThis.location as Location | undefined)?.href;
  const url = URL.canParse(given, base) ? new URL(given, base) : undefined;
  if (url && /^https?:$/.test(url.protocol)) return url;
  throw new TypeError(url ? `a URL must be http or https, found ${url.protocol}` : 'the URL is not valid');
}

/**
 * A source for an http or https URL. Nothing is requested until it is read. A status that is not 2xx, and a server that
 * stalls, are a fatal `input/io`. After a cut connection it goes on from where it was, if the file has not changed.
 */
export function fromUrl(url: string | URL, init: UrlInit = {}): UrlSource {
  const parsed = parse(url);
  if (init.stallTimeout !== undefined && !(init.stallTimeout > 0)) {
    throw new TypeError('stallTimeout must be a number of milliseconds above 0');
  }
  let latest: Download | undefined;
  const source: UrlSource & Seeking = {
    name: nameOfUrl(parsed),
    get size() {
      return latest?.size;
    },
    [Symbol.asyncIterator]: () => (latest = new Download(parsed, init)),
    async [OPEN_RANGE](start, end) {
      const download = new Download(parsed, init, start, end);
      if (!(await download.seek())) return undefined;
      return (latest = download);
    },
  };
  return source;
}
