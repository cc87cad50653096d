/** All that one read is told. The public calls make it from their options. */
import type { Policy } from '../diagnostics/policy.js';
import type { Cursor } from '../formats/cursor.js';
import type { FormatOptions } from '../formats/format.js';
import type { FormatName } from '../model/model.js';
import type { Links } from './judge/links.js';

export interface Settings extends FormatOptions {
  /** The name of the source. */
  readonly source: string;
  readonly format: FormatName | undefined;
  readonly encoding: string | undefined;
  readonly policy: Policy;
  /** Whether promises are waited for. Without that, nothing can be unpacked either. */
  readonly waits: boolean;
  /** Where keys and references are kept. */
  readonly links: Links;
  /** A copy of a cursor to go on from. If its encoding can seek, the source starts there, and else at the start. */
  readonly from?: Cursor;
  /** Is given a copy of the cursor after a record about `every` so many bytes, when all before it has been delivered. */
  readonly copies?: { readonly every: number; readonly take: (cursor: Cursor) => void };
}
