/** What the cursor holds for JSON, and how both lanes move it through the objects and arrays around the records. */
import type { Span } from '../../../diagnostics/fault.js';
import type { JsonTest } from '../../../model/selectors/jsonpath.js';
import { depthOf, type Cursor } from '../../cursor.js';
import type { Siblings } from '../../findings.js';
import type { FormatSetup } from '../../format.js';
import { refuseDepth } from '../../limits.js';
import { ITEMS, type OutlineKey } from '../../outline.js';
import type { Step, Waiting } from '../../selection.js';
import type { JsonTape } from '../json-tape.js';
import { firstInside, type Expecting } from '../tokens/grammar.js';
import type { ReadValue } from '../tokens/careful-lane.js';
import { RECORD_SEPARATOR, type Bracket } from '../tokens/lexer.js';
import { JsonSelection } from './json-selection.js';

/** An open object or array that is not a record. */
export interface Container {
  readonly bracket: Bracket;
  /** The key or index of the member being read. */
  member: string | number;
  /** An object's first keys. Undefined if it is known to have none twice. */
  readonly keys: Set<string> | undefined;
}

export interface JsonSyntax {
  expecting: Expecting;
  /** The position of the last token, if it was a comma. */
  comma: number | undefined;
  /** How many sound tokens must pass before another fault is more than the echo of the last. */
  echo: number;
  /** NDJSON: how many values have been read, as a rule one a line. */
  lines: number;
  /** Whether the input is a JSON text sequence. */
  readonly isSequence: boolean;
  /** The line of the last top value, for as long as each has had one to itself. */
  topLine: number | undefined;
}

/** An object may be a map of any number of records, so only its first keys are kept, to find duplicates. */
const MOST_KEYS = 1000;
const LONGEST_KEY = 1000;
export const NO_ATTRIBUTES = Object.freeze({});

function syntaxAtStart({ buffer, findings, start }: FormatSetup, format: 'json' | 'ndjson'): JsonSyntax {
  const isSequence = format === 'json' && buffer.byteAt(start) === RECORD_SEPARATOR;
  const topLine = format === 'json' && !isSequence ? findings.locator.locate(start).line : undefined;
  return { expecting: 'value', comma: undefined, echo: 0, lines: 0, isSequence, topLine };
}

export class Containers {
  readonly cursor: Cursor<JsonSyntax, Container>;
  readonly syntax: JsonSyntax;
  private readonly setup: FormatSetup;
  private readonly selection: JsonSelection;
  private readonly isLines: boolean;

  constructor(setup: FormatSetup, format: 'json' | 'ndjson') {
    setup.cursor.syntax ??= syntaxAtStart(setup, format);
    // A cursor is only ever read by the format that it names.
    this.cursor = setup.cursor as Cursor<JsonSyntax, Container>;
    this.syntax = this.cursor.syntax;
    this.setup = setup;
    this.selection = new JsonSelection(setup.types, format);
    this.isLines = format === 'ndjson';
  }

  /** That of the innermost container. */
  get bracket(): Bracket | undefined {
    return this.cursor.level?.syntax.bracket;
  }

  /** The key or index of the value being read. The top value is `$`. */
  get member(): string | number {
    const { level } = this.cursor;
    return level ? level.syntax.member : '$';
  }

  get expectsValue(): boolean {
    return this.syntax.expecting === 'value' || this.syntax.expecting === 'item';
  }

  /** Outermost first. */
  brackets(): Bracket[] {
    const brackets: Bracket[] = [];
    for (let { level } = this.cursor; level; level = level.parent) brackets.push(level.syntax.bracket);
    return brackets.reverse();
  }

  /** The last step that makes the value being read a record, if one does. */
  select(bracket: Bracket | undefined, tape?: JsonTape): Step<JsonTest> | undefined {
    return this.selection.select(this.waiting, this.member, bracket, tape);
  }

  /** Whether a selector may find something in the value being read. */
  hasStepsInside(bracket: Bracket): boolean {
    return this.selection.inside(this.waiting, this.member, bracket).length > 0;
  }

  /** Whether the innermost object has had a key. */
  hasKey(key: string): boolean {
    return this.cursor.level?.syntax.keys?.has(key) ?? false;
  }

  takeKey(key: string): void {
    const container = this.cursor.level?.syntax;
    if (!container) return;
    container.member = key;
    if (container.keys && container.keys.size < MOST_KEYS && key.length <= LONGEST_KEY) container.keys.add(key);
  }

  enter(bracket: Bracket, span: Span, mayRepeatKeys: boolean): void {
    const { findings, limits } = this.setup;
    const { member: name } = this;
    if (depthOf(this.cursor) >= limits.depth) refuseDepth(limits, span);
    const keys = bracket === '{' && mayRepeatKeys ? new Set<string>() : undefined;
    const container: Container = { bracket, member: bracket === '[' ? 0 : '', keys };
    const waiting = this.selection.inside(this.waiting, name, bracket);
    findings.enter(this.outlineKey, { name, attributes: NO_ATTRIBUTES }, span, waiting, container);
    this.syntax.expecting = firstInside(bracket);
    this.syntax.comma = undefined;
  }

  leave(): void {
    this.setup.findings.leave();
    this.endValue();
  }

  /** For a value that is not entered, and is no record. */
  skip(start: number): void {
    this.setup.findings.skip(this.outlineKey, start);
  }

  /** Takes the value being read as a record. A line of NDJSON is named by its count. */
  addRecord({ type }: Step<JsonTest>, { start, end, faults, tape }: ReadValue, isLine: boolean): Siblings {
    const { findings } = this.setup;
    return findings.addRecord(
      type,
      this.outlineKey,
      isLine ? this.syntax.lines : this.member,
      findings.reach(start),
      end,
      faults,
      tape,
    );
  }

  /** After a value that was read as a record. What directly follows a broken one may be a part of its fault. */
  endRecord(end: number, isBroken: boolean, next?: Expecting): void {
    this.syntax.echo = isBroken ? 1 : 0;
    this.endValue();
    if (next) this.syntax.expecting = next;
    if (!this.isLines) this.setup.findings.addCopyIfDue(end);
  }

  endValue(): void {
    const { syntax } = this;
    const container = this.cursor.level?.syntax;
    if (typeof container?.member === 'number') container.member++;
    syntax.expecting = container ? 'comma' : 'end';
    syntax.comma = undefined;
  }

  /** Moves on by so many more items of a list, or lines. */
  passValues(count: number): void {
    const container = this.cursor.level?.syntax;
    if (typeof container?.member === 'number') container.member += count;
    else this.syntax.lines += count;
  }

  /** Before a line, or a text of a sequence. */
  startText(): void {
    const { syntax } = this;
    syntax.expecting = 'value';
    syntax.comma = undefined;
    syntax.echo = 0;
  }

  /** After a line with a value. The next starts at a position. */
  endLine(end: number): void {
    this.syntax.lines++;
    this.startText();
    this.setup.findings.addCopyIfDue(end);
  }

  private get waiting(): Waiting {
    const { level } = this.cursor;
    return level ? level.waiting : this.selection.first;
  }

  private get outlineKey(): OutlineKey {
    const { member } = this;
    return typeof member === 'number' ? ITEMS : member;
  }
}
