/** An entity that holds markup is tokenized once, and its tokens are played again at each reference. */
import type { Fault, Span } from '../../../diagnostics/fault.js';
import { shorten } from '../../../diagnostics/wording.js';
import { ByteBuffer } from '../../../input/byte-buffer.js';
import { Passage } from '../../../input/passage.js';
import type { Name, Names } from '../names.js';
import { Tokenizer } from '../tokens/tokenizer.js';
import { syntaxFault, type Attribute, type SectionKind, type TokenSink } from '../tokens/tokens.js';
import type { Entity } from './entities.js';

/** A sink that can also be told the markup inside the element that ends next, which the input does not spell out. */
export interface EntitySink extends TokenSink {
  innerMarkup(markup: string): void;
}

/** Plays an entity's tokens to a sink, all of them at the place of its reference. */
export type Replay = (sink: EntitySink, reference: Span) => void;

class ReplayWriter implements TokenSink {
  readonly replays: Replay[] = [];
  readonly open: { name: string; contentStart: number }[] = [];
  readonly isPaused = false;
  sound = true;
  private readonly buffer: ByteBuffer;

  constructor(buffer: ByteBuffer) {
    this.buffer = buffer;
  }

  get innermost(): string | undefined {
    return this.open.at(-1)?.name;
  }

  startTag(
    name: Name,
    attributes: readonly Attribute[],
    _: number,
    contentStart: number,
    flaws?: readonly Fault[],
  ): void {
    this.sound &&= !flaws?.length;
    this.open.push({ name: name.written, contentStart });
    this.replays.push((sink, { start, end }) => {
      const moved = attributes.map((attribute) => {
        return { ...attribute, start, written: new Passage(attribute.written.text, start, end, undefined) };
      });
      sink.startTag(name, moved, start, end, undefined);
    });
  }

  endTag(name: string, contentEnd: number): void {
    const element = this.open.pop();
    this.sound &&= element?.name === name;
    const markup = this.buffer.text(element?.contentStart ?? contentEnd, contentEnd);
    this.replays.push((sink, { end }) => {
      sink.innerMarkup(markup);
      sink.endTag(name, end, end);
    });
  }

  text({ text }: Passage): void {
    this.replays.push((sink) => sink.text(Passage.outsideInput(text), false));
  }

  section(kind: SectionKind, { text }: Passage): void {
    this.sound &&= kind !== 'doctype';
    this.replays.push((sink, { start, end }) => sink.section(kind, Passage.outsideInput(text), start, end));
  }

  flaw(): void {
    this.sound = false;
  }
}

/** Every element that the entity opens it must also close. */
export function recordEntity({ name, text }: Entity, names: Names): Replay {
  const buffer = new ByteBuffer();
  buffer.append(text);
  const writer = new ReplayWriter(buffer);
  const tokenizer = new Tokenizer(buffer, 0, names, writer);
  tokenizer.read(buffer.end);
  if (tokenizer.finish() && writer.sound && writer.open.length === 0) {
    return (sink, reference) => {
      for (const replay of writer.replays) if (!sink.isPaused) replay(sink, reference);
    };
  }
  return (sink, { start, end }) =>
    sink.flaw(syntaxFault(`the markup in &${shorten(name)}; is not well-formed`, start, end));
}
