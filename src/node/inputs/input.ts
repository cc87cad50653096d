/** Inputs as plain data, which can be kept or sent to another process, and opened there. */
import type { Fault } from '../../diagnostics/fault.js';
import type { UrlInit } from '../../input/http/connection.js';
import type { Remark } from '../../input/listing.js';
import { errorOf } from '../../input/source-error.js';
import type { Entry } from '../unpack/member.js';
import type { ArchiveKind } from '../unpack/packing.js';
import type { NamedSource } from '../unpack/unpacking.js';

/** Where bytes come from. A `url` has its password and query, so it is never to be shown or stored: `name` is. */
export type Origin =
  | { readonly kind: 'file'; readonly path: string }
  | { readonly kind: 'url'; readonly url: string; readonly init?: UrlInit }
  | { readonly kind: 'stdin'; readonly name: string };

export interface ArchiveEntry extends Entry {
  readonly archive: ArchiveKind;
  /** Whether the archive is compressed as a whole, so that the way to the entry leads through all before it. */
  readonly isCompressed: boolean;
}

/** One text to be read, or the fatal fault that stands in its place. */
export type Input =
  | { readonly name: string; readonly origin: Origin; readonly entry?: ArchiveEntry }
  | { readonly name: string; readonly fault: Fault };

/** A folder as it was when it was walked. */
export interface Folder {
  readonly kind: 'folder';
  readonly contents: readonly (Input | Remark)[];
}

/** What a user names. An origin may turn out to be an archive of many inputs. */
export type Place = Origin | Folder;

/** An input as a list gives it. Until the list moves on, its source takes the bytes that the list has open. */
export interface Found {
  readonly input: Input;
  readonly source: NamedSource;
}

/** Whether an input is all that is at a place, as an entry or a folder's file is not. */
export function isWholePlace(input: Input, place: Place): boolean {
  return 'origin' in input && input.origin === place && !input.entry;
}

/** A source whose read ends in a fault. */
export function failing(name: string, found: Fault): NamedSource {
  return { name, size: undefined, [Symbol.asyncIterator]: () => ({ next: () => Promise.reject(errorOf(found)) }) };
}
