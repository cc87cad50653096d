/** The file behind `--dtd`. */
import { readFileSync } from 'node:fs';
import { Halt } from '../diagnostics/fault.js';
import { ByteBuffer } from '../input/byte-buffer.js';
import { Decoder } from '../input/decoder.js';
import { reasonOf } from '../node/system-error.js';

/** Its encoding is found as that of a document is. */
export function readDtd(path: string): string {
  const buffer = new ByteBuffer();
  try {
    new Decoder(buffer, undefined).write(readFileSync(path), true);
  } catch (cause) {
    const reason = cause instanceof Halt ? 'it is not plain text in a known encoding' : reasonOf(cause);
    throw new Error(`cannot read the DTD ${path}: ${reason}`, { cause });
  }
  const text = buffer.text(buffer.origin, buffer.end);
  // A name in a comment does no harm.
  if (buffer.strays.length > 0 && text.replace(/<!--.*?-->/gs, '').includes('\ufffd'))
    throw new Error(`the DTD ${path} is not valid ${buffer.encoding}; start it with <?xml encoding="…"?>`);
  return text;
}
