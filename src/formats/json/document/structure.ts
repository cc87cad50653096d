/** The careful lane around the records: it follows the grammar, and after a fault reads on as was most likely meant. */
import { fault, type Fault } from '../../../diagnostics/fault.js';
import type { Findings } from '../../findings.js';
import type { Foothold } from '../recovery/search.js';
import { checkToken, firstInside, isNonFinite, nonFinite, stringValue } from '../tokens/grammar.js';
import { isCloser, openerOf, type Lexer, type Token } from '../tokens/lexer.js';
import type { Containers } from './containers.js';

/** After a fault, so many sound tokens must pass before another is more than its echo. */
const ECHO = 4;

export class Structure {
  private readonly findings: Findings;
  private readonly containers: Containers;
  private readonly lexer: Lexer;

  constructor(findings: Findings, containers: Containers, lexer: Lexer) {
    this.findings = findings;
    this.containers = containers;
    this.lexer = lexer;
  }

  report(found: Fault): void {
    const { syntax } = this.containers;
    if (syntax.echo === 0) this.findings.report(found);
    syntax.echo = ECHO;
  }

  /** Reports a fault, and goes on at a later place. */
  passTo({ at, depth }: Foothold, found: Fault): void {
    this.report({ ...found, remark: 'reading goes on at the next whole value' });
    this.containers.resumeAt(at, depth);
    this.lexer.seek(at);
  }

  /** Takes a token that starts no value. Gives false for a closing bracket of the wrong kind, which is left to judge. */
  takePunctuation(token: Token): boolean {
    const { bracket, syntax } = this.containers;
    const isSound = this.check(token);
    const { comma } = syntax;
    syntax.comma = token === ',' && isSound ? this.lexer.start : undefined;
    if (!bracket) return true;
    if (token === ',') syntax.expecting = firstInside(bracket);
    if (token === ':' && bracket === '{') syntax.expecting = 'value';
    if (!isCloser(token)) return true;
    if (isSound && comma !== undefined) this.findings.report(fault('json/trailing-comma', {}, comma, comma + 1));
    if (bracket === openerOf(token)) this.containers.leave(this.lexer.start, this.lexer.end);
    return bracket === openerOf(token);
  }

  /** Takes a token that could start a value, and tells whether it does: it may be a key, or junk. */
  startsValue(token: Token): boolean {
    const { containers } = this;
    const { level, syntax } = containers.cursor;
    syntax.comma = undefined;
    if (containers.expectsValue) return true;
    if (!level) return this.startsAnotherTopValue(token);
    this.check(token);
    if (level.syntax.bracket === '[' || syntax.expecting === 'colon') return true;
    if (token !== '{' && token !== '[') {
      this.takeKey(token);
      return false;
    }
    // An object or array in the place of a key: in a list it is the next item, and else its key is lost.
    if (level.parent?.syntax.bracket === '[') containers.leave(this.lexer.start, this.lexer.start);
    else level.syntax.member = '';
    return true;
  }

  /** Takes a scalar that is not a record. */
  skipScalar(token: Token): void {
    this.containers.skipScalar(this.lexer.start, this.lexer.end);
    const wrong = checkToken(token, this.lexer, 'value', undefined);
    if (wrong) this.report(wrong);
    else if (token === 'word' && isNonFinite(this.lexer.text)) this.findings.report(nonFinite(this.lexer));
    this.containers.endValue();
  }

  private takeKey(token: Token): void {
    const { containers, lexer } = this;
    const { text, start, end } = lexer;
    const isSound = token === 'string' && !checkToken(token, lexer, 'key', '{');
    const key = isSound ? stringValue(text) : text.replace(/^["']|["']$/g, '');
    if (containers.hasKey(key)) this.findings.report(fault('json/duplicate-key', { key, inRecord: false }, start, end));
    containers.takeKey(key, start, end);
    containers.syntax.expecting = 'colon';
  }

  private check(token: Token): boolean {
    const { syntax, bracket } = this.containers;
    const wrong = checkToken(token, this.lexer, syntax.expecting, bracket);
    if (wrong) this.report(wrong);
    else if (syntax.echo > 0) syntax.echo--;
    return !wrong;
  }

  private startsAnotherTopValue(token: Token): boolean {
    const { lexer } = this;
    if (checkToken(token, lexer, 'value', undefined)) return this.check(token);
    const { syntax } = this.containers;
    const { line, column } = this.findings.reach(lexer.start);
    const areLines = column === 1 && syntax.topLine === line - 1;
    syntax.isFirstValue = false;
    syntax.topLine = areLines ? line : undefined;
    if (syntax.echo === 0) this.findings.report(fault('json/multiple-values', { areLines }, lexer.start, lexer.end));
    return true;
  }
}
