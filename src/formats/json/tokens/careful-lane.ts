/** The careful lane's reader of one record, whose end is known. It takes the repairs, and stops at any other fault. */
import { fault, noteFault, type Fault, type Span } from '../../../diagnostics/fault.js';
import type { ByteBuffer } from '../../../input/byte-buffer.js';
import { isSpace } from '../../../input/strings.js';
import { fieldName } from '../../../model/pointer.js';
import { parseJsonNumber } from '../../../model/scalars.js';
import { refuseDepth, type Limits } from '../../limits.js';
import type { TapeWriter } from '../../tape-writer.js';
import { FALSE, IS_REPLACED, LEAF, NAME_SHIFT, NULL, NUMBER_TEXT, OPEN, OPEN_ARRAY, TRUE } from '../../token.js';
import type { JsonTape, KeyTable } from '../json-tape.js';
import { checkToken, firstInside, isNonFinite, isValidWord, nonFinite, stringValue, unclosed } from './grammar.js';
import type { Expecting } from './grammar.js';
import { isCloser, isValueStart, Lexer, type Bracket, type Token } from './lexer.js';

/** What either lane makes of the bytes of a record. */
export interface ReadValue extends Span {
  /** Undefined if they hold no value, or have a fault beyond repair. */
  readonly tape: JsonTape | undefined;
  readonly faults: Fault[];
  /** In a line: where another value starts. */
  readonly next?: number;
}

/** An object or array that is being written. */
interface OpenContainer {
  readonly bracket: Bracket;
  readonly start: number;
  readonly token: number;
  /** The key or index of the member being read. */
  key: string | number;
  /** An object's tokens, by the number of their key. */
  members: Map<number, number> | undefined;
}

/** So many scalars in a row are taken for values, whatever follows. */
const MOST_SCALARS = 16;

export class ValueReader {
  private readonly faults: Fault[] = [];
  private readonly span: Span;
  private readonly lexer: Lexer;
  private readonly keys: KeyTable;
  private readonly writer: TapeWriter;
  private readonly isLine: boolean;
  private readonly open: OpenContainer[] = [];
  private expecting: Expecting = 'value';
  /** The position of the last token, if it was a comma. */
  private comma: number | undefined = undefined;
  /** If the next value has a key: its number, and where it starts. */
  private keyNumber = 0;
  private keyStart = 0;
  private next: number | undefined = undefined;

  constructor(buffer: ByteBuffer, span: Span, keys: KeyTable, writer: TapeWriter, isLine: boolean) {
    this.isLine = isLine;
    this.span = span;
    this.lexer = new Lexer(buffer, span.start, span.end, true);
    this.keys = keys;
    this.writer = writer;
  }

  /** `depth` is how many levels are open around the record. */
  read(limits: Limits, depth: number): ReadValue {
    const { writer, faults } = this;
    const { start } = this.span;
    writer.begin(start);
    const wrong = this.readTokens(limits, depth);
    if (wrong) faults.push(wrong);
    const tape = wrong || writer.length === 0 ? undefined : writer.finish(this.keys.byNumber);
    const { next } = this;
    let end = next ?? this.span.end;
    if (next !== undefined) while (isSpace(this.lexer.buffer.byteAt(end - 1))) end--;
    return { start, end, faults, tape, next };
  }

  /** For a broken object: its members that are whole before the fault. */
  readPart(limits: Limits): JsonTape | undefined {
    const { writer, open } = this;
    const { start, end } = this.span;
    writer.begin(start);
    this.readTokens(limits, -Infinity);
    if (open.length > 1) writer.length = open[1].token;
    if (open.length > 0) writer.close(0, end, end);
    return writer.length > 0 ? writer.finish(this.keys.byNumber) : undefined;
  }

  private readTokens(limits: Limits, depth: number): Fault | undefined {
    const { lexer, open } = this;
    for (let token = lexer.next(); token !== 'end'; token = lexer.next()) {
      if (token === 'comment') {
        noteFault(this.faults, fault('json/comment', {}, lexer.start, lexer.end));
        continue;
      }
      const container = open.at(-1);
      const wrong = checkToken(token, lexer, this.expecting, container?.bracket);
      if (wrong) return this.isLine && this.findsNextValue(token) ? undefined : wrong;
      this.take(token, container);
      if (depth + open.length > limits.depth) refuseDepth(limits, lexer);
    }
    const container = open.at(-1);
    if (container) return unclosed(container.bracket, container.start);
    this.forgiveComma();
    return undefined;
  }

  /** For a token that is out of place. A line such as `404 [INFO] not found` is text, rather than values. */
  private findsNextValue(first: Token): boolean {
    const { lexer } = this;
    const { start } = lexer;
    if (this.expecting !== 'last-comma' || !isValueStart(first)) return false;
    for (let count = 0, token = first; count < MOST_SCALARS && token !== '{' && token !== 'end'; count++) {
      const inArray = token === '[';
      if (inArray) token = lexer.next();
      if (token === 'word' ? !isValidWord(lexer.text) : !inArray && token !== 'string') return false;
      if (inArray) break;
      token = lexer.next();
    }
    this.next = start;
    return true;
  }

  private forgiveComma(): void {
    if (this.comma !== undefined) noteFault(this.faults, fault('json/trailing-comma', {}, this.comma, this.comma + 1));
  }

  private take(token: Token, container: OpenContainer | undefined): void {
    const { start, end } = this.lexer;
    if (token === ',') {
      this.expecting = container ? firstInside(container.bracket) : 'end';
    } else if (token === ':') {
      this.expecting = 'value';
    } else if (token === '{' || token === '[') {
      const opener = this.add(token === '{' ? OPEN : OPEN_ARRAY, '');
      this.open.push({ bracket: token, start, token: opener, key: 0, members: undefined });
      this.expecting = firstInside(token);
    } else if (container && isCloser(token)) {
      this.forgiveComma();
      this.open.pop();
      this.writer.close(container.token, start, end);
      this.endValue();
    } else if (container && this.expecting === 'key') {
      this.takeKey(container);
    } else {
      if (token === 'string') this.add(LEAF, stringValue(this.lexer.text));
      else this.takeWord();
      this.endValue();
    }
    this.comma = token === ',' ? start : undefined;
  }

  private get path(): (string | number)[] {
    return this.open.map(({ key }) => key);
  }

  private takeKey(container: OpenContainer): void {
    const { text, start, end } = this.lexer;
    const number = (this.keyNumber = this.keys.numberOf(stringValue(text)));
    const key = (container.key = this.keys.byNumber[number]);
    const earlier = (container.members ??= new Map<number, number>()).get(number);
    if (earlier !== undefined) {
      this.writer.flag(earlier, IS_REPLACED);
      noteFault(this.faults, { ...fault('json/duplicate-key', { key, inRecord: true }, start, end), path: this.path });
    }
    container.members.set(number, this.writer.length);
    this.keyStart = start;
    this.expecting = 'colon';
  }

  private takeWord(): void {
    const { text, start, end } = this.lexer;
    if (text === 'true' || text === 'false' || text === 'null') {
      return void this.add(text === 'null' ? NULL : text === 'true' ? TRUE : FALSE, '');
    }
    this.add(NUMBER_TEXT, text);
    if (isNonFinite(text)) return noteFault(this.faults, { ...nonFinite(this.lexer), path: this.path });
    const read = parseJsonNumber(text);
    if (read !== Infinity && read !== -Infinity) return;
    const { path } = this;
    const parameters = { field: fieldName(path, 'value'), written: text, read };
    noteFault(this.faults, { ...fault('model/precision-loss', parameters, start, end), path });
  }

  private add(kind: number, text: string): number {
    const { keyNumber, writer } = this;
    const [head, position] = [(keyNumber << NAME_SHIFT) | kind, keyNumber > 0 ? this.keyStart : this.lexer.start];
    this.keyNumber = 0;
    return kind >= LEAF ? writer.addWithText(head, position, text) : writer.add(head, position, writer.textLength, 0);
  }

  private endValue(): void {
    const container = this.open.at(-1);
    if (typeof container?.key === 'number') container.key++;
    this.expecting = container ? 'comma' : 'last-comma';
  }
}
