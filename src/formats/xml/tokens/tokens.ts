/** What passes from a tokenizer to the document. */
import { fault, type Fault, type Span } from '../../../diagnostics/fault.js';
import type { Passage } from '../../../input/passage.js';
import type { Name } from '../names.js';

export type NoteFault = (found: Fault) => void;

/** Positions are those of the input. For what comes from an entity or a default, they are those of its cause. */
export interface Attribute {
  readonly name: Name;
  readonly start: number;
  /** What stands between the quotes. */
  readonly written: Passage;
  /** What that means. Undefined until its references and white space have been read. */
  value: string | undefined;
}

export const NO_ATTRIBUTES: readonly Attribute[] = [];

/** For the attribute of a start tag that has been read. */
export function valueOf({ value, written }: Attribute): string {
  return value ?? written.text;
}

export type SectionKind = 'comment' | 'cdata' | 'instruction' | 'doctype';

/** Receives tokens. A token's markup is sound; whether it belongs there is for the sink to judge. */
export interface TokenSink {
  /** The name of the innermost open element. */
  readonly innermost: string | undefined;
  /** Whether it takes no more tokens from here: it has found what it looked for, or wants earlier ones again. */
  readonly isPaused: boolean;
  /** `flaws` is set for a tag that was broken, and has been salvaged. */
  startTag(name: Name, attributes: readonly Attribute[], start: number, end: number, flaws?: readonly Fault[]): void;
  /** An empty-element tag is followed by an end tag of no length. */
  endTag(name: string, start: number, end: number): void;
  /** All text between two other tokens. If it `isPlain`, it means just what is written. */
  text(written: Passage, isPlain: boolean): void;
  /** `body` is what stands between the delimiters; for a document type, all after the keyword. */
  section(kind: SectionKind, body: Passage, start: number, end: number): void;
  /** Markup that is no token at all. */
  flaw(found: Fault): void;
}

/** The last value is the one that is kept. */
export function duplicateAttribute(name: string, { start, end }: Span): Fault {
  return { ...fault('xml/duplicate-attribute', { name }, start, end), hasRepair: true };
}

export function syntaxFault(problem: string, start: number, end: number, advice?: string): Fault {
  return fault('xml/syntax', { problem, advice }, start, end);
}
