/** All that one read is told. The public calls make it from their options. */
import type { StretchOptions } from '../checkpoint/stretch.js';
import type { FormatName } from '../model/model.js';
import type { Links } from './judge/links.js';

export interface Settings extends StretchOptions {
  /** The name of the source. */
  readonly source: string;
  /** Where none is given, the name of the file inside an archive may tell it, before any text is read. */
  format: FormatName | undefined;
  readonly encoding: string | undefined;
  /** Whether promises are waited for. Without that, nothing can be unpacked either. */
  readonly waits: boolean;
  /** Where keys and references are kept. */
  readonly links: Links;
}
