/** How both lanes move the cursor through the objects and arrays around the records. */
import type { Span } from '../../../diagnostics/fault.js';
import type { RecordType } from '../../../model/model.js';
import type { JsonTest } from '../../../model/selectors/jsonpath.js';
import { depthOf } from '../../cursor.js';
import type { Siblings } from '../../findings.js';
import type { FormatSetup } from '../../format.js';
import { refuseDepth } from '../../limits.js';
import { ITEMS, type OutlineKey } from '../../outline.js';
import type { Step, Waiting } from '../../selection.js';
import { hasSurroundings, wasAwaited } from '../../surroundings/surroundings.js';
import type { JsonTape, KeyTable } from '../json-tape.js';
import { sampleOf } from '../recovery/likeness.js';
import { marksOf } from '../recovery/skim.js';
import { JsonSurroundings, type FoundParent, type ScannedValue } from '../surroundings/json-surroundings.js';
import { firstInside } from '../tokens/grammar.js';
import type { ReadValue } from '../tokens/careful-lane.js';
import { RECORD_SEPARATOR, type Bracket } from '../tokens/lexer.js';
import type { Container, JsonCursor, JsonLevel, JsonSyntax } from './json-cursor.js';
import { JsonSelection } from './json-selection.js';

/** An object may be a map of any number of records, so only its first keys are kept, to find duplicates. */
const MOST_KEYS = 1000;
const LONGEST_KEY = 1000;
export const NO_ATTRIBUTES = Object.freeze({});

function syntaxAtStart({ buffer, findings, start, types }: FormatSetup, format: 'json' | 'ndjson'): JsonSyntax {
  const isSequence = format === 'json' && buffer.byteAt(start) === RECORD_SEPARATOR;
  const isFirstValue = format === 'json' && !isSequence;
  const samples = types.map(() => undefined);
  const topLine = isFirstValue ? findings.locator.locate(start).line : undefined;
  return { expecting: 'value', comma: undefined, echo: 0, lines: 0, isSequence, topLine, isFirstValue, samples };
}

export class Containers {
  readonly cursor: JsonCursor;
  /** Only for a model with `outer` or `within`. */
  readonly around: JsonSurroundings | undefined;
  readonly syntax: JsonSyntax;
  private readonly setup: FormatSetup;
  private readonly selection: JsonSelection;
  private readonly isLines: boolean;

  constructor(setup: FormatSetup, format: 'json' | 'ndjson', keys: KeyTable) {
    setup.cursor.syntax ??= syntaxAtStart(setup, format);
    // A cursor is only ever read by the format that it names.
    this.cursor = setup.cursor as JsonCursor;
    this.syntax = this.cursor.syntax;
    this.setup = setup;
    this.selection = new JsonSelection(setup.types, format);
    this.isLines = format === 'ndjson';
    this.around = hasSurroundings(setup.types, 'json')
      ? new JsonSurroundings(setup, this.cursor, keys, this.selection)
      : undefined;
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

  /** The keys and indexes that lead to the value being read. */
  path(): (string | number)[] {
    const path: (string | number)[] = [];
    for (let { level } = this.cursor; level; level = level.parent) path.push(level.syntax.member);
    return path.reverse();
  }

  /** Whether a selector names a key in the object around the innermost container. */
  namesSibling(key: string): boolean {
    return this.selection.asksFor(this.cursor.level?.parent?.waiting ?? [], key);
  }

  /** The last step that makes the value being read a record, if one does. */
  select(bracket: Bracket | undefined, tape?: JsonTape): Step<JsonTest> | undefined {
    return this.selection.select(this.waiting, this.member, bracket, tape);
  }

  /** The last step that makes the value being read a parent, if one may. It is entered then, and not read as a whole. */
  parentStep(bracket: Bracket | undefined): Step<JsonTest> | undefined {
    return this.around && bracket && this.selection.parentStep(this.waiting, this.member, bracket);
  }

  /** Whether a selector may find something in the value being read. */
  hasStepsInside(bracket: Bracket): boolean {
    return this.selection.inside(this.waiting, this.member, bracket).length > 0;
  }

  /** Whether the innermost object has had a key. */
  hasKey(key: string): boolean {
    return this.cursor.level?.syntax.keys?.has(key) ?? false;
  }

  takeKey(key: string, start: number, end?: number): void {
    const { level } = this.cursor;
    if (!level) return;
    const container = level.syntax;
    this.around?.takeKey(level, key, start, end);
    container.member = key;
    if (container.keys && container.keys.size < MOST_KEYS && key.length <= LONGEST_KEY) container.keys.add(key);
  }

  enter(bracket: Bracket, span: Span, mayRepeatKeys: boolean, parent?: Step<JsonTest>): void {
    const { findings, limits } = this.setup;
    const { member: name } = this;
    if (depthOf(this.cursor) >= limits.depth) refuseDepth(limits, span);
    const keys = bracket === '{' && mayRepeatKeys ? new Set<string>() : undefined;
    const container: Container = { bracket, member: bracket === '[' ? 0 : '', keys };
    const waiting = this.selection.inside(this.waiting, name, bracket, parent);
    const level = findings.enter(this.outlineKey, { name, attributes: NO_ATTRIBUTES }, span, waiting, container);
    this.around?.enter(level, parent?.type);
    this.syntax.expecting = firstInside(bracket);
    this.syntax.comma = undefined;
  }

  /** At the closing bracket, or with an empty span if there is none. The fast lane tells where it has all of the level. */
  leave(start: number, end: number, scanned?: ScannedValue): void {
    const { around } = this;
    const { findings } = this.setup;
    const { level } = this.cursor;
    const parent = around?.leave(start, end, scanned);
    if (!around) findings.leave();
    const isRecord = level && parent && this.addParent(level, parent, end);
    this.endValue();
    if (around && level && start < end && !this.isLines && (isRecord || wasAwaited(level))) findings.addCopyIfDue(end);
  }

  /** For a scalar that is no record. */
  skipScalar(start: number, end: number | undefined, scanned?: ScannedValue): void {
    this.setup.findings.skip(this.outlineKey, start);
    this.around?.takeScalar(start, end, scanned);
  }

  /** For a value that a filter has passed over, and that is not entered. */
  skip(value: ReadValue): void {
    const { around } = this;
    this.setup.findings.skip(this.outlineKey, value.start);
    around?.endGap(value.start);
    around?.takeValues(around.follow(undefined), value);
  }

  /** Takes the value being read as a record. A line of NDJSON is named by its count. */
  addRecord({ type }: Step<JsonTest>, value: ReadValue, isLine: boolean): Siblings {
    const { around } = this;
    const { findings, buffer } = this.setup;
    const { start, end, faults, tape } = value;
    if (tape)
      this.syntax.samples[type.position] ??= sampleOf(this.path(), buffer.byteAt(start), marksOf(buffer, start, end));
    const location = findings.reach(start);
    around?.cutOut(type, start);
    around?.takeValues(around.follow(type), value);
    const name = isLine ? this.syntax.lines : this.member;
    return findings.addRecord(type, this.outlineKey, name, location, end, faults, tape);
  }

  /** After a fault: a value, or a member, starts at a position in so many of the open containers. */
  resumeAt(position: number, depth: number): void {
    while (depthOf(this.cursor) > depth) this.leave(position, position);
    this.syntax.expecting = this.bracket === '{' ? 'key' : 'value';
    this.syntax.comma = undefined;
  }

  /**
   * After a value that was read as a record. What directly follows a broken one may be a part of its fault. `depth` is
   * given for one that was cut short, where the next starts.
   */
  endRecord(end: number, isBroken: boolean, depth?: number): void {
    this.syntax.echo = isBroken ? 1 : 0;
    this.endValue();
    if (depth !== undefined) this.resumeAt(end, depth);
    if (!this.isLines) this.setup.findings.addCopyIfDue(end);
  }

  endValue(): void {
    const { syntax } = this;
    const container = this.cursor.level?.syntax;
    if (typeof container?.member === 'number') container.member++;
    this.around?.endValue();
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

  /** Only now can a filter tell whether it is a record. */
  private addParent(level: JsonLevel, parent: FoundParent, end: number): boolean {
    const { findings } = this.setup;
    const { tape, faults, bytes } = parent;
    const type: RecordType | undefined = tape ? this.select(level.syntax.bracket, tape)?.type : parent.type;
    const name = this.isLines && !level.parent ? this.syntax.lines : level.name;
    if (type) findings.addParent(type, level, name, bytes, end, parent);
    else for (const found of faults) findings.addFault({ ...found, place: found.place ?? bytes.place(found) });
    return type !== undefined;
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
