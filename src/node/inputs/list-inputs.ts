/** From what a user names to the inputs that are there. */
import { fileURLToPath } from 'node:url';
import type { UrlInit } from '../../input/http/connection.js';
import type { Remark } from '../../input/listing.js';
import { isFolder } from '../file-bytes.js';
import { Layers, type RawSource } from '../unpack/layers.js';
import { unpacking } from '../unpack/unpacking.js';
import type { Found, Origin, Place } from './input.js';
import { openInput, openOrigin } from './open-input.js';

/** Any scheme counts, so that one which is refused does not have its password shown as a file's name. */
const URL_START = /^[a-z][a-z\d+.-]+:\/\//i;

/** A folder is walked here and now, so files that are written later are not in it. A bad URL is a `TypeError`. */
export async function placeOf(given: string | URL, init?: UrlInit): Promise<Place> {
  const text = String(given);
  const path = /^file:\/\//i.test(text) ? fileURLToPath(text) : text;
  if (!URL_START.test(path)) return isFolder(path) ? (await import('./folder.js')).walk(path) : { kind: 'file', path };
  const origin: Origin = { kind: 'url', url: text, init };
  // That checks the URL, and requests nothing.
  await openOrigin(origin);
  return origin;
}

/** `raw` has the origin's bytes. Only they tell an archive, and what has been read for that is not read again. */
export async function* listOrigin(
  origin: Origin,
  raw: RawSource,
  signal?: AbortSignal,
): AsyncGenerator<Found | Remark, void> {
  const layers = new Layers(raw);
  let isOurs = true;
  const handOver = (): Layers => (isOurs ? ((isOurs = false), layers) : new Layers(raw));
  const release = async (): Promise<unknown> => isOurs && ((isOurs = false), layers.close());
  const abort = (): unknown => release().catch(() => undefined);
  /** A pipe cannot be opened again, so it is kept for a read that comes after the list has ended. */
  let isKept = false;
  signal?.addEventListener('abort', abort);
  try {
    signal?.throwIfAborted();
    const archive = await layers.decompress();
    signal?.throwIfAborted();
    if (archive) return yield* (await import('./archive.js')).listArchive({ archive, origin, raw, layers });
    isKept = raw.isPipe === true;
    yield { input: { name: raw.name, origin }, source: unpacking(raw, handOver) };
  } finally {
    signal?.removeEventListener('abort', abort);
    if (!isKept) await release();
  }
}

/** The inputs at a place, in the order in which they are to be read, and what was passed over. */
export async function* listInputs(place: Place, signal?: AbortSignal): AsyncGenerator<Found | Remark, void> {
  if (place.kind !== 'folder') return yield* listOrigin(place, await openOrigin(place), signal);
  for (const item of place.contents) yield 'remark' in item ? item : { input: item, source: await openInput(item) };
}
