import type { Fault, Span } from '../../../diagnostics/fault.js';
import { shorten } from '../../../diagnostics/wording.js';
import { TextBuffer } from '../../../input/text-buffer.js';
import type { Entity } from './entities.js';
import type { Name, Names } from '../names.js';
import { Tokenizer } from '../tokens/tokenizer.js';
import { syntaxFault, type Attribute, type SectionKind, type TokenSink } from '../tokens/tokens.js';

/** A sink that can also be told the markup inside the element that ends next, which the input does not spell out. */
export interface EntitySink extends TokenSink {
  innerMarkup(markup: string): void;
}

/** Plays an entity's tokens to a sink, all of them at the place of its reference. */
export type Replay = (sink: EntitySink, reference: Span) => void;

class Recorder implements TokenSink {
  readonly replays: Replay[] = [];
  readonly open: { name: Name; contentStart: number }[] = [];
  readonly isBetweenRecords = false;
  sound = true;
  private readonly markup: string;

  constructor(text: string) {
    this.markup = text;
  }

  get innermost(): Name | undefined {
    return this.open.at(-1)?.name;
  }

  startTag(name: Name, attributes: readonly Attribute[], _: number, contentStart: number, flaw?: Fault): void {
    this.sound &&= !flaw;
    this.open.push({ name, contentStart });
    this.replays.push((sink, { start, end }) => {
      const moved = attributes.map((attribute) => ({ ...attribute, start, valueStart: start, valueEnd: end }));
      sink.startTag(name, moved, start, end, undefined);
    });
  }

  endTag(name: Name, contentEnd: number): void {
    const element = this.open.pop();
    this.sound &&= element?.name.written === name.written;
    const markup = this.markup.slice(element?.contentStart, contentEnd);
    this.replays.push((sink, { end }) => {
      sink.innerMarkup(markup);
      sink.endTag(name, end, end);
    });
  }

  text(text: string): void {
    this.replays.push((sink, { start }) => sink.text(text, start, 'anything'));
  }

  section(kind: SectionKind, body: string): void {
    this.sound &&= kind !== 'doctype';
    this.replays.push((sink, { start, end }) => sink.section(kind, body, start, end));
  }

  counted(): void {}

  flaw(): void {
    this.sound = false;
  }
}

/** Tokenizes an entity that holds markup, once. Every element that it opens it must also close. */
export function recordEntity({ name, text }: Entity, names: Names): Replay {
  const buffer = new TextBuffer();
  buffer.append(text);
  const recorder = new Recorder(text);
  const tokenizer = new Tokenizer(buffer, 0, names, recorder, false);
  tokenizer.read(buffer.end);
  if (tokenizer.finish() && recorder.sound && recorder.open.length === 0) {
    return (sink, reference) => recorder.replays.forEach((replay) => replay(sink, reference));
  }
  return (sink, { start, end }) =>
    sink.flaw(syntaxFault(`the markup in &${shorten(name)}; is not well-formed`, start, end));
}
