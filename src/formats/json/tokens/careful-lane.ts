import { fault, noteFault, type Fault, type Span } from '../../../diagnostics/fault.js';
import type { Limits } from '../../format.js';
import type { TextBuffer } from '../../../input/text-buffer.js';
import type { Spots } from '../../binding.js';
import { fieldName, setOwn, toPointer } from '../../../model/pointer.js';
import { refuseDepth } from '../../cuts.js';
import { parseBigInt } from '../../../model/scalars.js';
import { checkToken, firstInside, stringValue, unclosed, type Expecting } from './grammar.js';
import { isCloser, Lexer, type Bracket, type Token } from './lexer.js';

/** An object or array that is being built. */
interface Container {
  readonly bracket: Bracket;
  readonly value: Record<string, unknown> | unknown[];
  readonly start: number;
  /** The key or index of the member being read, and where that key was written. */
  key: string | number;
  name: Span | undefined;
}

/** Reads the whole text of one record, token by token. It takes the repairs, and stops at the first other fault. */
export class ValueReader {
  readonly faults: Fault[] = [];
  /** Undefined if the text holds none, or has a fault beyond repair. */
  value: unknown;
  /** If it is set before reading, the spot of each part is noted in it. */
  spots: Spots | undefined;
  private readonly lexer: Lexer;
  private readonly open: Container[] = [];
  private expecting: Expecting = 'value';
  /** The position of the last token, if it was a comma. */
  private comma: number | undefined;

  constructor(buffer: TextBuffer, { start, end }: Span) {
    this.lexer = new Lexer(buffer, start, end, true);
  }

  /** `depth` is how many levels are open around the text. */
  read(limits: Limits, depth: number): this {
    const lexer = this.lexer;
    for (let token = lexer.next(); token !== 'end'; token = lexer.next()) {
      if (token === 'comment') {
        noteFault(this.faults, fault('json/comment', {}, lexer.start, lexer.end));
        continue;
      }
      const container = this.open.at(-1);
      const wrong = checkToken(token, lexer, this.expecting, container?.bracket);
      if (wrong) return this.fail(wrong);
      this.take(token, container);
      if (depth + this.open.length > limits.depth) refuseDepth(limits, lexer);
    }
    const container = this.open.at(-1);
    if (container) return this.fail(unclosed(container.bracket, container.start));
    this.forgiveComma();
    return this;
  }

  private fail(found: Fault): this {
    this.faults.push(found);
    this.value = undefined;
    return this;
  }

  private forgiveComma(): void {
    if (this.comma !== undefined) noteFault(this.faults, fault('json/trailing-comma', {}, this.comma, this.comma + 1));
  }

  private take(token: Token, container: Container | undefined): void {
    const { start, end } = this.lexer;
    if (token === ',') {
      this.expecting = container ? firstInside(container.bracket) : 'end';
    } else if (token === ':') {
      this.expecting = 'value';
    } else if (token === '{' || token === '[') {
      this.open.push({ bracket: token, value: token === '{' ? {} : [], start, key: 0, name: undefined });
      this.expecting = firstInside(token);
    } else if (container && isCloser(token)) {
      this.forgiveComma();
      this.open.pop();
      this.add(container.value, container.start, end);
    } else if (container && this.expecting === 'key') {
      this.takeKey(container);
    } else {
      this.add(token === 'string' ? stringValue(this.lexer.text) : this.wordValue(), start, end);
    }
    this.comma = token === ',' ? start : undefined;
  }

  private keys(): (string | number)[] {
    return this.open.map(({ key }) => key);
  }

  private takeKey(container: Container): void {
    const { text, start, end } = this.lexer;
    const key = (container.key = stringValue(text));
    container.name = { start, end };
    if (Object.hasOwn(container.value, key)) {
      noteFault(this.faults, {
        ...fault('json/duplicate-key', { key, inRecord: true }, start, end),
        path: this.keys(),
      });
    }
    this.expecting = 'colon';
  }

  private wordValue(): unknown {
    const { text, start, end } = this.lexer;
    if (text === 'true' || text === 'false' || text === 'null') return text === 'null' ? null : text === 'true';
    const read = Number(text);
    const exact = Number.isSafeInteger(read) ? read : (parseBigInt(text.replace(/\.0+$/, '')) ?? read);
    if (exact === Infinity || exact === -Infinity) {
      const path = this.keys();
      const parameters = { field: fieldName(path, 'value'), written: text, read };
      noteFault(this.faults, { ...fault('model/precision-loss', parameters, start, end), path });
    }
    return exact;
  }

  private add(value: unknown, start: number, end: number): void {
    const container = this.open.at(-1);
    this.spots?.set(toPointer(this.keys()), { start, end, name: container?.name ?? { start, end } });
    if (!container) this.value = value;
    else if (Array.isArray(container.value)) container.key = container.value.push(value);
    else setOwn(container.value, container.key, value);
    this.expecting = container ? 'comma' : 'last-comma';
  }
}
