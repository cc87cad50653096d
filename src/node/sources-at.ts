import type { UrlInit } from '../input/http/connection.js';
import { LIST, type Listing } from '../input/listing.js';
import type { FileSource } from './from-file.js';
import { listInputs, placeOf } from './inputs/list-inputs.js';

/**
 * The sources at a path or an http(s) URL: a file, the data files under a folder sorted by path, or those in a zip or a
 * tar, named `a.zip/b.xml`. What cannot be listed, and a place with no data file, is a source whose read fails.
 * `init` is for a URL, as in `fromUrl`. Each iteration looks anew.
 */
export function sourcesAt(path: string | URL, init?: UrlInit): AsyncIterable<FileSource> {
  if (typeof path !== 'string' && !(path instanceof URL)) throw new TypeError('sourcesAt takes a path or a URL');
  async function* list(signal?: AbortSignal): ReturnType<typeof listInputs> {
    yield* listInputs(await placeOf(path, init), signal);
  }
  const sources: AsyncIterable<FileSource> & Listing = {
    async *[Symbol.asyncIterator]() {
      for await (const item of list()) if ('source' in item) yield item.source;
    },
    [LIST]: list,
  };
  return sources;
}
