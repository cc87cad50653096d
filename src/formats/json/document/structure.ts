import { fault, type Fault } from '../../../diagnostics/fault.js';
import type { FormatSetup } from '../../format.js';
import { detach } from '../../../input/strings.js';
import { ITEMS, type OutlineKey } from '../../outline.js';
import { refuseDepth } from '../../cuts.js';
import { checkToken, firstInside, stringValue, type Expecting } from '../tokens/grammar.js';
import { isCloser, openerOf, type Bracket, type Lexer, type Token } from '../tokens/lexer.js';
import { stepsInside, type Steps } from './selection.js';

/** An open object or array that is not a record; or, with no bracket, the text around the top value. */
interface Container {
  readonly bracket: Bracket | undefined;
  readonly steps: Steps;
  readonly parent: Container | undefined;
  /** The key or index of the member being read. */
  name: string | number;
  keys?: Set<string>;
}

/** After a fault, so many sound tokens must pass before another is more than its echo. */
const ECHO = 4;
/** An object may be a map of any number of records, so only its first keys are kept, to find duplicates. */
const MOST_KEYS = 1000;
const LONGEST_KEY = 1000;

/** Follows the grammar around the records, token by token. After a fault it reads on as was most likely meant. */
export class Structure {
  container: Container;
  expecting: Expecting = 'value';
  /** The position of the last token, if it was a comma. */
  comma: number | undefined;
  private readonly setup: FormatSetup;
  private readonly lexer: Lexer;
  private echo = 0;

  constructor(setup: FormatSetup, lexer: Lexer, steps: Steps) {
    this.setup = setup;
    this.lexer = lexer;
    this.container = { bracket: undefined, steps, parent: undefined, name: '$' };
  }

  get outlineKey(): OutlineKey {
    const { name } = this.container;
    return typeof name === 'number' ? ITEMS : name;
  }

  get expectsValue(): boolean {
    return this.expecting === 'value' || this.expecting === 'item';
  }

  /** Outermost first. */
  brackets(): Bracket[] {
    const brackets: Bracket[] = [];
    for (let at: Container | undefined = this.container; at?.bracket; at = at.parent) brackets.push(at.bracket);
    return brackets.reverse();
  }

  report(found: Fault): void {
    if (this.echo === 0) this.setup.findings.report(found);
    this.echo = ECHO;
  }

  /** Takes a token that starts no value. Gives false for a closing bracket of the wrong kind, which is left to judge. */
  takePunctuation(token: Token): boolean {
    const { bracket } = this.container;
    const isSound = this.check(token);
    const comma = this.comma;
    this.comma = token === ',' && isSound ? this.lexer.start : undefined;
    if (!bracket) return true;
    if (token === ',') this.expecting = firstInside(bracket);
    if (token === ':' && bracket === '{') this.expecting = 'value';
    if (!isCloser(token)) return true;
    if (isSound && comma !== undefined) this.setup.findings.report(fault('json/trailing-comma', {}, comma, comma + 1));
    if (bracket === openerOf(token)) this.leave();
    return bracket === openerOf(token);
  }

  /** Takes a token that could start a value, and tells whether it does: it may be a key, or junk. */
  startsValue(token: Token): boolean {
    const { container } = this;
    this.comma = undefined;
    if (this.expectsValue) return true;
    if (!container.bracket) return this.startsAnotherTopValue(token);
    this.check(token);
    if (container.bracket === '[' || this.expecting === 'colon') return true;
    if (token !== '{' && token !== '[') {
      this.takeKey(token);
      return false;
    }
    // An object or array in the place of a key: in a list it is the next item, and else its key is lost.
    if (container.parent?.bracket === '[') this.leave();
    else container.name = '';
    return true;
  }

  enter(bracket: Bracket): void {
    const { findings, limits } = this.setup;
    const { container: parent, lexer } = this;
    if (findings.depth >= limits.depth) refuseDepth(limits, lexer);
    findings.enter(this.outlineKey, { name: parent.name, attributes: {} }, lexer.start, lexer.end);
    const steps = stepsInside(parent.steps, parent.name, bracket);
    this.container = { bracket, steps, parent, name: bracket === '[' ? 0 : '' };
    this.expecting = firstInside(bracket);
  }

  leave(): void {
    this.container = this.container.parent ?? this.container;
    this.setup.findings.leave();
    this.endValue();
  }

  /** Takes a scalar that is not a record. */
  skipScalar(token: Token): void {
    this.setup.findings.skip(this.outlineKey, this.lexer.start);
    const wrong = checkToken(token, this.lexer, 'value', undefined);
    if (wrong) this.report(wrong);
    this.endValue();
  }

  /** What directly follows a broken record may be a part of its fault. */
  endRecord(isBroken: boolean): void {
    this.echo = isBroken ? 1 : 0;
    this.endValue();
  }

  private takeKey(token: Token): void {
    const { container, lexer } = this;
    const { text, start, end } = lexer;
    const isSound = token === 'string' && !checkToken(token, lexer, 'key', '{');
    const key = (container.name = isSound ? stringValue(text) : detach(text.replace(/^["']|["']$/g, '')));
    const keys = (container.keys ??= new Set());
    if (keys.has(key)) this.setup.findings.report(fault('json/duplicate-key', { key, inRecord: false }, start, end));
    else if (keys.size < MOST_KEYS && key.length <= LONGEST_KEY) keys.add(key);
    this.expecting = 'colon';
  }

  private endValue(): void {
    const { container } = this;
    if (typeof container.name === 'number') container.name++;
    this.expecting = container.bracket ? 'comma' : 'end';
    this.comma = undefined;
  }

  private check(token: Token): boolean {
    const wrong = checkToken(token, this.lexer, this.expecting, this.container.bracket);
    if (wrong) this.report(wrong);
    else if (this.echo > 0) this.echo--;
    return !wrong;
  }

  private startsAnotherTopValue(token: Token): boolean {
    const { lexer } = this;
    if (checkToken(token, lexer, 'value', undefined)) return this.check(token);
    if (this.echo === 0) this.setup.findings.report(fault('json/multiple-values', {}, lexer.start, lexer.end));
    return true;
  }
}
