/** What a list of sources can tell `readAll`, beyond the sources. */
import type { Fault } from '../diagnostics/fault.js';
import type { Source } from './source.js';

/** Something to say about a folder or an archive as a whole. It is plain data. */
export interface Remark {
  readonly name: string;
  readonly remark: Fault;
}

export type Listed = { readonly source: Source } | Remark;

export const LIST = Symbol.for('millrace.list');

export interface Listing {
  /** The signal lets go of an archive that the list is waiting for. */
  readonly [LIST]: (signal?: AbortSignal) => AsyncIterable<Listed>;
}
