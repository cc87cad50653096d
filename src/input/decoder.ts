import { fault, Halt } from '../diagnostics/fault.js';
import { quote } from '../diagnostics/wording.js';
import { asCharacters, concat, copy, NO_BYTES } from './bytes.js';
import { CONTAINER_MARK, recogniseContainer } from './containers.js';
import { encodingOf, type Codec } from './encodings/codec.js';
import { Declared, Legacy } from './encodings/legacy.js';
import { Utf8 } from './encodings/utf8.js';
import { Wide } from './encodings/wide.js';
import type { ByteBuffer } from './byte-buffer.js';

/** The XML declaration is looked for in so many bytes. */
const LONGEST_HEAD = 2048;
/** Offsets count a byte-order mark as it would be in UTF-8. */
const UTF8_MARK = 3;

/** What the first bytes prove. A byte-order mark is captured; without one, the first character is taken to be ASCII. */
const SIGNATURES: readonly [RegExp, string][] = [
  [/^(\xef\xbb\xbf)/, 'UTF-8'],
  [/^(?:(\xff\xfe\0\0)|[^\0]\0\0\0)/, 'UTF-32LE'],
  [/^(?:(\0\0\xfe\xff)|\0\0\0[^\0])/, 'UTF-32BE'],
  [/^(?:(\xff\xfe)|[^\0]\0)/, 'UTF-16LE'],
  [/^(?:(\xfe\xff)|\0[^\0])/, 'UTF-16BE'],
];

const DECLARATION = /^(?:\s|<!--(?:[^-]|-[^-])*-->)*<\?xml\s[^>]*?encoding\s*=\s*["']([A-Za-z][\w.-]*)["']/;
/** The head shows something that no declaration can follow. */
const PAST_DECLARATION = /^(?:\s|<!--(?:[^-]|-[^-])*-->)*(?:[^\s<]|<[^!?]|<![^-]|<\?[^>]*>)/;

/** A claim about the encoding, by the declaration or the option. */
interface Label {
  readonly name: string;
  readonly by: 'the declaration' | 'the encoding option';
  readonly start: number;
  readonly end: number;
}

function declaredLabel(text: string): Label | undefined {
  const match = DECLARATION.exec(text);
  if (!match) return undefined;
  const start = match[0].length - match[1].length - 1;
  return { name: match[1], by: 'the declaration', start, end: start + match[1].length };
}

/** What a decoder knows at a position. */
interface EncodingState {
  /** Whether all bytes so far were plain UTF-8, so that the position is the place in the source too. */
  readonly canSeek: boolean;
  /** Whether the input has shown that it is UTF-8, so that any other byte is a stray. */
  readonly isProven: boolean;
}

export function encodingAt({ unchangedUntil, provenFrom }: ByteBuffer, position: number): EncodingState {
  return { canSeek: position <= unchangedUntil, isProven: provenFrom <= position };
}

/** Finds the encoding from the first bytes, and then writes the input to a buffer as UTF-8. */
export class Decoder {
  /** The encoding that the input starts in. */
  encoding = 'UTF-8';
  private readonly buffer: ByteBuffer;
  private readonly option: string | undefined;
  private codec: Codec | undefined = undefined;
  private head = NO_BYTES;

  constructor(buffer: ByteBuffer, option: string | undefined) {
    this.buffer = buffer;
    this.option = option;
  }

  /** For a source that starts at a position to which `encodingAt` said that it can seek. */
  static resume(buffer: ByteBuffer, position: number, isProven: boolean): Decoder {
    const decoder = new Decoder(buffer, undefined);
    buffer.moveTo(position);
    decoder.codec = new Utf8(buffer, isProven);
    return decoder;
  }

  write(chunk: Uint8Array, last: boolean): void {
    if (this.codec) return this.codec.write(chunk, last);
    const bytes = concat(this.head, chunk);
    const head = asCharacters(bytes.subarray(0, LONGEST_HEAD));
    const [signature, proven] = SIGNATURES.find(([pattern]) => pattern.test(head)) ?? [];
    const mark = signature?.exec(head)?.[1]?.length ?? 0;
    const text = head.slice(mark).replaceAll('\0', '');

    const hasSignature = head.length >= CONTAINER_MARK || /^[<[{"\d-][^\0z]/.test(head);
    if (!last && head.length < LONGEST_HEAD && !(hasSignature && PAST_DECLARATION.test(text))) {
      this.head = copy(bytes);
      return;
    }
    const container = recogniseContainer(head);
    if (container) throw new Halt(container);

    const label: Label | undefined =
      this.option === undefined
        ? declaredLabel(text)
        : { name: this.option, by: 'the encoding option', start: 0, end: 0 };
    if (mark > 0) this.buffer.moveTo((this.buffer.origin = UTF8_MARK));
    this.head = NO_BYTES;
    this.codec = proven ? this.useProven(proven, label) : this.useLabel(label);
    this.encoding = this.buffer.encoding;
    if (!(this.codec instanceof Utf8)) this.buffer.unchangedUntil = 0;
    this.codec.write(bytes.subarray(mark), last);
  }

  private useProven(encoding: string, label: Label | undefined): Codec {
    this.buffer.encoding = encoding;
    const labelled = label && encodingOf(label.name);
    if (label && labelled !== encoding && labelled !== encoding.replace(/[LB]E$/, '')) this.contradict(label);
    return encoding === 'UTF-8' ? new Utf8(this.buffer, true) : new Wide(this.buffer, encoding);
  }

  /** For bytes that agree with ASCII, and have no mark. */
  private useLabel(label: Label | undefined): Codec {
    const buffer = this.buffer;
    if (!label) return new Utf8(buffer, false);
    const encoding = encodingOf(label.name);
    if (encoding === undefined) {
      // No guess is made for bytes that are not UTF-8: they would be in the encoding that we lack.
      this.warn(label, `the encoding ${quote(label.name)} is unknown`);
      return new Utf8(buffer, true);
    }
    if (encoding.startsWith('UTF-')) {
      if (encoding !== 'UTF-8') this.contradict(label);
      return new Utf8(buffer, encoding === 'UTF-8' && label.by === 'the encoding option');
    }
    buffer.encoding = encoding;
    return label.by === 'the declaration' ? new Declared(buffer, encoding, label.name) : new Legacy(buffer, encoding);
  }

  private contradict(label: Label): void {
    this.warn(label, `${label.by} says ${label.name}, which the first bytes rule out`);
  }

  private warn({ start, end }: Label, problem: string): void {
    const { notes, encoding, origin } = this.buffer;
    notes.push(fault('input/encoding', { problem, encoding }, origin + start, origin + end));
  }
}
