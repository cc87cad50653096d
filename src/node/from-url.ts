import { fromUrl as bytesAt, type UrlSource } from '../input/from-url.js';
import type { UrlInit } from '../input/http/connection.js';
import { unpackedWhenRead } from './unpack/unpacking.js';

/** The core's `fromUrl`, for a read that unpacks all that `fromFile` does. Iterated by hand, it gives the URL's own bytes. */
export function fromUrl(url: string | URL, init?: UrlInit): UrlSource {
  return unpackedWhenRead(bytesAt(url, init));
}
