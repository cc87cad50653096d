import type { Pausable } from '../../format.js';
import { byteSet, type ByteBuffer, type ByteSet } from '../../../input/byte-buffer.js';
import { Passage } from '../../../input/passage.js';
import { syntaxFault, type SectionKind, type TokenSink } from './tokens.js';

/** The bytes as far as a tokenizer may look for now. */
export interface View {
  readonly buffer: ByteBuffer;
  readonly stop: number;
}

const SECTIONS: readonly { kind: SectionKind; opener: string; closer: string }[] = [
  { kind: 'comment', opener: '<!--', closer: '-->' },
  { kind: 'cdata', opener: '<![CDATA[', closer: ']]>' },
  { kind: 'instruction', opener: '<?', closer: '?>' },
  { kind: 'doctype', opener: '<!DOCTYPE', closer: '' },
];

const [BANG, LESS, GREATER] = [33, 60, 62];
const ANGLE_BRACKETS = byteSet('<>');
const TAG_DELIMITERS = byteSet(`"'<>`);
const DOCTYPE_DELIMITERS = byteSet(`"'<>[]`);

export function* seek(view: View, sought: number | ByteSet, from: number): Pausable<number> {
  for (let position = from; ; yield) {
    const { buffer, stop } = view;
    const found =
      typeof sought === 'number' ? buffer.find(sought, position, stop) : buffer.findAny(sought, position, stop);
    position = Math.max(position, found);
    if (position < stop) return position;
  }
}

interface Stretch {
  readonly start: number;
  end: number;
}

/** For each closer, the last stretch in which none ends. Else each section that is cut off would search it again. */
const stretches = new WeakMap<ByteBuffer, Map<string, Stretch>>();

/** The position after the next `closer`. */
function* pass(view: View, closer: string, from: number): Pausable<number> {
  const { buffer } = view;
  const start = from + closer.length - 1;
  const known = stretches.get(buffer) ?? new Map<string, Stretch>();
  let stretch = known.get(closer);
  if (!stretch || start < stretch.start || start > stretch.end) stretch = { start, end: start };
  stretches.set(buffer, known.set(closer, stretch));
  for (;;) {
    const end = (yield* seek(view, closer.charCodeAt(closer.length - 1), stretch.end)) + 1;
    if (buffer.text(end - closer.length, end) === closer) return end;
    stretch.end = Math.max(stretch.end, end);
  }
}

/** The section that starts at a position, with its opener in any letter case. */
function* recognise(view: View, start: number): Pausable<(typeof SECTIONS)[number] | undefined> {
  for (; ; yield) {
    const head = view.buffer.text(start, Math.min(view.stop, start + 9)).toUpperCase();
    const section = SECTIONS.find(({ opener }) => head.startsWith(opener));
    if (section || !SECTIONS.some(({ opener }) => opener.startsWith(head))) return section;
  }
}

/** The position after a document type declaration. One that lacks its end stops before the first tag. */
function* passDoctype(view: View, from: number): Pausable<number> {
  let inSubset = false;
  for (let position = from; ;) {
    const start = yield* seek(view, DOCTYPE_DELIMITERS, position);
    const delimiter = view.buffer.text(start, (position = start + 1));
    if (delimiter === '>' && !inSubset) return position;
    if (delimiter === '[' || delimiter === ']') inSubset = delimiter === '[';
    if (delimiter === '"' || delimiter === "'") position = yield* pass(view, delimiter, position);
    if (delimiter !== '<') continue;
    position = yield* passSection(view, start);
    if (position === start + 1 && view.buffer.byteAt(position) !== BANG) return start;
  }
}

/** The position after a tag, from one in it. One that lacks its end stops before the next. */
export function* passTag(view: View, from: number): Pausable<number> {
  for (let position = from, quote: number | undefined; ; position++) {
    position = yield* seek(view, TAG_DELIMITERS, position);
    const byte = view.buffer.byteAt(position);
    if (byte === LESS) return position;
    if (byte !== GREATER) quote = quote === byte ? undefined : (quote ?? byte);
    else if (quote === undefined) return position + 1;
  }
}

/** The position after a comment, a CDATA section or an instruction, or else after the `<` at `start`. */
export function* passSection(view: View, start: number): Pausable<number> {
  const section = yield* recognise(view, start);
  return section?.closer ? yield* pass(view, section.closer, start + section.opener.length) : start + 1;
}

/** Reads what starts with `<!` or `<?`, and gives the position after it. */
export function* readSection(view: View, start: number, sink: TokenSink): Pausable<number> {
  const { buffer } = view;
  const section = yield* recognise(view, start);
  if (!section) {
    const next = yield* seek(view, ANGLE_BRACKETS, start + 1);
    const end = buffer.byteAt(next) === GREATER ? next + 1 : next;
    sink.flaw(syntaxFault('<! starts no comment, CDATA section or document type', start, end));
    return end;
  }
  const { kind, opener, closer } = section;
  const bodyStart = start + opener.length;
  const end = closer ? yield* pass(view, closer, bodyStart) : yield* passDoctype(view, bodyStart);
  if (buffer.text(start, bodyStart) !== opener) {
    sink.flaw(syntaxFault(`${opener} must be written in capitals`, start, bodyStart));
  }
  sink.section(kind, Passage.of(buffer, bodyStart, end - closer.length), start, end);
  return end;
}

/** Whether the body of a comment or a CDATA section has the start of another in it. */
export function holdsItsOpener(kind: SectionKind, body: string): boolean {
  return kind === 'cdata' ? body.includes('<![CDATA[') : kind === 'comment' && body.includes('<!--');
}

/** Names the markup that starts with some text, for one that never ends. */
export function describeMarkup(head: string): string {
  const kind = SECTIONS.find(({ opener }) => head.toUpperCase().startsWith(opener))?.kind;
  const names = {
    comment: 'a comment',
    cdata: 'a CDATA section',
    instruction: 'a processing instruction',
    doctype: 'the document type',
  };
  return kind ? names[kind] : 'a tag';
}
