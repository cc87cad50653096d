import type { Fault, Span } from '../../../diagnostics/fault.js';
import { quote } from '../../../diagnostics/wording.js';
import type { Passage } from '../../../input/passage.js';
import { NAME } from '../names.js';
import { syntaxFault } from '../tokens/tokens.js';

const SPACE = /[ \t\r\n]+/y;
const STICKY_NAME = new RegExp(NAME, 'y');
const LITERAL = /"[^"]*"|'[^']*'/y;

/** Ends the reading of one declaration. */
export class Malformed {
  readonly fault: Fault;

  constructor(found: Fault) {
    this.fault = found;
  }
}

/** Reads the text of a document type from left to right. */
export class DtdText {
  readonly text: string;
  index = 0;
  /** For the text of a parameter entity, the reference that is blamed for all of it. */
  readonly reference: Span | undefined;
  private readonly passage: Passage;

  constructor(passage: Passage, reference?: Span) {
    this.text = passage.text;
    this.passage = passage;
    this.reference = reference;
  }

  get position(): number {
    return this.passage.at(this.index);
  }

  /** Takes a text, or a match of a sticky pattern, if it comes next. */
  take(sought: string | RegExp): string | undefined {
    let found: string | undefined;
    if (typeof sought === 'string') {
      found = this.text.startsWith(sought, this.index) ? sought : undefined;
    } else {
      sought.lastIndex = this.index;
      found = sought.exec(this.text)?.[0];
    }
    this.index += found?.length ?? 0;
    return found;
  }

  expect(sought: string | RegExp, what = String(sought)): string {
    return this.take(sought) ?? this.fail(what);
  }

  skipSpace(): boolean {
    return this.take(SPACE) !== undefined;
  }

  space(): void {
    this.expect(SPACE, 'a space');
  }

  name(): string {
    return this.expect(STICKY_NAME, 'a name');
  }

  /** The name of an entity or a notation. */
  simpleName(): string {
    const name = this.name();
    if (!name.includes(':')) return name;
    this.index -= name.length;
    return this.fail('a name with no colon');
  }

  /** What stands between quotes. */
  literal(): Passage {
    const start = this.index + 1;
    this.expect(LITERAL, 'a text in quotes');
    return this.passage.slice(start, this.index - 1);
  }

  /** Takes all up to and including `closer`, and gives what came before that. */
  until(closer: string): Passage {
    const end = this.text.indexOf(closer, this.index);
    const body = this.passage.slice(this.index, end < 0 ? this.text.length : end);
    this.index += body.text.length;
    this.expect(closer);
    return body;
  }

  fail(expected: string): never {
    const [word] = /^(?:[\w-]+|[^]|)/u.exec(this.text.slice(this.index, this.index + 40)) ?? [''];
    const problem = `the document type needs ${expected} here, found ${word === '' ? 'its end' : quote(word)}`;
    throw new Malformed(this.passage.place(syntaxFault(problem, this.index, this.index + word.length)));
  }
}
