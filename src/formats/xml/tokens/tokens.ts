import { fault, type Fault } from '../../../diagnostics/fault.js';
import type { Tally } from '../../../input/locator.js';
import type { Name } from '../names.js';

/** Positions are those of the input. For what comes from an entity or a default, they are those of its cause. */
export interface Attribute {
  readonly name: Name;
  /** As written until the start tag has been read; then with its references replaced. */
  value: string;
  /** True only if the value as written is known to need no work. */
  readonly plain: boolean;
  readonly start: number;
  readonly valueStart: number;
  readonly valueEnd: number;
}

export const NO_ATTRIBUTES: readonly Attribute[] = [];

/** What a text may need before it is a value. One that is known to be `blank` needs nothing either. */
export type Needs = 'blank' | 'nothing' | 'references' | 'anything';

export type SectionKind = 'comment' | 'cdata' | 'instruction' | 'doctype';

/** Receives the tokens of either lane. A token's markup is sound; whether it belongs there is for the sink to judge. */
export interface TokenSink {
  /** The name of the innermost open element. */
  readonly innermost: Name | undefined;
  /** Whether the next start tag will be located, so that it pays to pass on what was `counted` on the way to it. */
  readonly isBetweenRecords: boolean;
  counted(tally: Tally): void;
  /** `flaw` is set for a tag that was broken, and has been salvaged. */
  startTag(name: Name, attributes: readonly Attribute[], start: number, end: number, flaw: Fault | undefined): void;
  /** An empty-element tag is followed by an end tag of no length. */
  endTag(name: Name, start: number, end: number): void;
  /** All text between two other tokens. It is as written, unless it needs nothing. */
  text(text: string, start: number, needs: Needs): void;
  /** `body` is what stands between the delimiters; for a document type, all after the keyword. */
  section(kind: SectionKind, body: string, start: number, end: number): void;
  /** Markup that is no token at all. */
  flaw(found: Fault): void;
}

export function syntaxFault(problem: string, start: number, end: number, advice?: string): Fault {
  return fault('xml/syntax', { problem, advice }, start, end);
}

/** Thrown by a sink, to have the tokens from an earlier position again. */
export class Rewind {
  readonly position: number;

  constructor(position: number) {
    this.position = position;
  }
}
