/**
 * The fast lane of JSON and NDJSON. The kernel writes the tape of a window, and this walks it at the cursor. It stops
 * before a record that is not whole there.
 */
import { isSpace } from '../../../input/strings.js';
import { depthOf } from '../../cursor.js';
import { cutAt } from '../../cuts.js';
import type { Siblings } from '../../findings.js';
import type { FormatSetup } from '../../format.js';
import type { KernelClient } from '../../kernel/kernel.js';
import { IN_DOUBT, NEEDS_MORE, PAUSED } from '../../kernel/memory-map.js';
import { takeRun } from '../../kernel/run.js';
import { kernelFor } from '../../kernel/shared-kernel.js';
import { Window, type Next } from '../../kernel/window.js';
import type { TapeWriter } from '../../tape-writer.js';
import { after, isOpener, isWhole, kindOf, Tape, textAfter, type Tokens } from '../../tape.js';
import { CLOSE, END, LEAF, NAME_SHIFT, OFFSET, OPEN, OPEN_ARRAY, SPAN, TEXT, TOKEN } from '../../token.js';
import type { Containers } from '../document/containers.js';
import type { JsonTape, KeyTable } from '../json-tape.js';
import { hasMember, isSuspect, mayCloseTooSoon, mayHoldSuspects, outerKey } from '../recovery/suspects.js';
import { Spans } from '../spans.js';
import type { Uncut } from '../surroundings/carve.js';
import type { Bracket } from '../tokens/lexer.js';
import { A_MEMBER, A_VALUE, FIRST_MEMBER, NEXT_MEMBER } from './expectations.js';
import { jsonKernel, keyClient, packBrackets, roomFor, type JsonKernel } from './json-kernel.js';
import { LongValue } from './long-value.js';

/** In the place of a token: the walk has ended before the tape has. */
const STOPPED = -1;

export function createFastLane(
  setup: FormatSetup,
  containers: Containers,
  keys: KeyTable,
  writer: TapeWriter,
): JsonFastLane | undefined {
  const kernel = kernelFor(setup, jsonKernel);
  return kernel && new JsonFastLane(setup, containers, keys, writer, kernel);
}

export class JsonFastLane {
  /** The position after what it last read. */
  reached = 0;
  private readonly setup: FormatSetup;
  private readonly containers: Containers;
  private readonly keys: KeyTable;
  private readonly writer: TapeWriter;
  private readonly kernel: JsonKernel;
  private readonly client: KernelClient;
  private readonly window: Window;
  private readonly spans: Spans;
  private isLines = false;
  /** Why the scan, or the walk, has ended. */
  private status = PAUSED;
  /** Whether the walk has stopped at a record that filled the window. */
  private isAtLongValue = false;
  /** The levels that were entered in this scan, where their tokens may be wanted for a parent or an outer value. */
  private readonly openers: number[] = [];
  private readonly slice = (from: number, to: number): string => this.kernel.text(from, to);

  constructor(setup: FormatSetup, containers: Containers, keys: KeyTable, writer: TapeWriter, kernel: JsonKernel) {
    this.setup = setup;
    this.containers = containers;
    this.keys = keys;
    this.writer = writer;
    this.kernel = kernel;
    this.client = keyClient(keys);
    this.window = new Window(setup.buffer);
    this.spans = new Spans(setup.buffer);
  }

  /** The tokens just after a fault, and what follows the top value, are for the careful lane. */
  get canStart(): boolean {
    const { expecting, echo } = this.containers.syntax;
    return echo === 0 && expecting !== 'colon' && expecting !== 'end';
  }

  /** `isFinal` says that nothing past `stop` will be offered. */
  read(from: number, stop: number, isFinal: boolean): Next | 'long-value' {
    const { containers, window } = this;
    const { expecting, comma } = containers.syntax;
    const inside = comma === undefined ? FIRST_MEMBER : A_MEMBER;
    const first = expecting === 'value' ? A_VALUE : expecting === 'comma' ? NEXT_MEMBER : inside;
    const brackets = packBrackets(containers.brackets());
    const room = roomFor(this.setup.limits, depthOf(containers.cursor));
    this.scan(from, stop, false, ({ scan }) => scan(window.end - from, first, ...brackets, room));
    return this.isAtLongValue ? 'long-value' : window.close(this.status, this.reached, isFinal);
  }

  /** As `read`, from the start of a line. It takes only whole lines. */
  readLines(from: number, stop: number, isFinal: boolean): Next {
    const { window } = this;
    this.scan(from, stop, true, ({ scanLines }) => scanLines(window.end - from, roomFor(this.setup.limits, 0)));
    return window.close(this.status, this.reached, isFinal);
  }

  /** For an object or array that starts at a position. */
  beginLong(start: number): LongValue {
    return new LongValue(this.setup, this.kernel, this.keys, this.writer, start);
  }

  private scan(from: number, stop: number, isLines: boolean, scan: Parameters<JsonKernel['scan']>[4]): void {
    const { kernel, window, keys } = this;
    const { buffer, findings } = this.setup;
    keys.renewIfFull();
    window.open(from, stop);
    this.status = kernel.scan(this.client, buffer, from, window.end, scan);
    this.reached = kernel.reached;
    this.isLines = isLines;
    this.isAtLongValue = false;
    this.openers.length = 0;
    findings.locator.counter = kernel;
    try {
      const tokens = findings.keep(kernel.tokens);
      this.walk({ tokens, names: keys.byNumber, origin: from, slice: this.slice });
      findings.locator.moveTo(this.reached);
    } finally {
      findings.locator.counter = undefined;
    }
  }

  private walk(scanned: Uncut): void {
    const { containers } = this;
    const { tokens } = scanned;
    for (let token = 0; token !== STOPPED && token < tokens.length;) {
      token = this.take(scanned, token);
      if (this.isLines && !containers.cursor.level) containers.endLine(this.lineEnd(scanned, token - TOKEN));
    }
  }

  /** Gives the next token to take. */
  private take(scanned: Uncut, token: number): number {
    const { containers } = this;
    const { tokens, names, origin } = scanned;
    const kind = kindOf(tokens, token);
    if (kind === CLOSE) {
      if (mayCloseTooSoon(containers)) return this.stop(origin + tokens[token + OFFSET], IN_DOUBT);
      const opener = this.openers.pop();
      const whole = opener === undefined ? undefined : { source: scanned, token: opener };
      containers.leave(origin + tokens[token + OFFSET], this.endOf(scanned, token), whole);
      return token + TOKEN;
    }
    let start = origin + tokens[token + OFFSET];
    const keyNumber = tokens[token] >> NAME_SHIFT;
    if (keyNumber > 0) {
      if (containers.hasKey(names[keyNumber])) return this.stopBeforeKey(start);
      containers.takeKey(names[keyNumber], start);
      start = this.spans.valueAfterKey(start).start;
    }
    const bracket = kind === OPEN ? '{' : kind === OPEN_ARRAY ? '[' : undefined;
    const parent = containers.parentStep(bracket);
    // The next window will most likely hold all of this parent, which then need not be read again.
    if (parent && token > 0 && this.status === NEEDS_MORE && !isWhole(tokens, token))
      return this.stopBeforeValue(start, NEEDS_MORE);
    // A line that is a scalar is tried as the careful lane tries it, which cannot know.
    const tried = this.isLines && !containers.cursor.level ? (bracket ?? '{') : bracket;
    const next = parent ? undefined : this.takeRecord(scanned, token, start, tried);
    if (next !== undefined) return next;
    if (bracket) {
      // A checkpoint holds the keys, whichever lane has read them.
      const keepsKeys =
        !isWhole(tokens, token) || this.setup.findings.isCopyDue(this.reached) || mayHoldSuspects(containers);
      containers.enter(bracket, { start, end: start + 1 }, keepsKeys, parent);
      if (containers.around) this.openers.push(token);
    } else {
      containers.skipScalar(start, undefined, { source: scanned, token });
      containers.endValue();
    }
    return token + TOKEN;
  }

  /** Gives undefined if the value is no record, and has not been dealt with. */
  private takeRecord(scanned: Tokens<string>, token: number, start: number, bracket?: Bracket): number | undefined {
    const { containers, isLines } = this;
    const { buffer, cursor } = this.setup;
    const { tokens } = scanned;
    const candidate = containers.select(bracket);
    if (!candidate) return undefined;
    if (!isLines && cutAt(cursor.cuts, start)) return this.stopBeforeValue(start, IN_DOUBT);
    if (!isWhole(tokens, token)) {
      this.isAtLongValue = token === 0 && this.status !== IN_DOUBT;
      return this.stopBeforeValue(start, this.status);
    }
    const end =
      kindOf(tokens, token) > OPEN_ARRAY
        ? this.spans.tokenEnd(start)
        : this.endOf(scanned, token + tokens[token + SPAN]);
    const tape = this.tapeOf(scanned, token);
    if (!isLines && isSuspect(buffer, containers, { start, end, tape }, candidate.type))
      return this.stopBeforeValue(start, IN_DOUBT);
    const step = candidate.test.filter ? containers.select(bracket, tape) : candidate;
    if (!step && containers.hasStepsInside('{')) return undefined;
    const isLine = isLines && !cursor.level;
    const value = { start, end, tape, faults: [] };
    const siblings = step && containers.addRecord(step, value, isLine);
    if (!step) containers.skip(value);
    containers.endRecord(end, false);
    const areAlike = (isLine || containers.bracket === '[') && !candidate.test.filter && start >= cursor.cuts.furthest;
    if (!siblings || !areAlike || containers.around?.watchesItems(siblings.type)) return after(tokens, token);
    return this.takeSiblings(scanned, token, siblings, isLine);
  }

  /**
   * Takes the objects or arrays that follow one in a list or in lines, and gives the next token. The last of a list is left
   * to `takeRecord`, as it may be a suspect.
   */
  private takeSiblings(scanned: Tokens<string>, first: number, siblings: Siblings, areLines: boolean): number {
    const { containers } = this;
    const { tokens } = scanned;
    const head = kindOf(tokens, first);
    if (!isOpener(head)) return after(tokens, first);
    const name = areLines ? containers.syntax.lines + 1 : Number(containers.member);
    const suspectKey = outerKey(containers, siblings.type);
    function tapeOf(token: number, text: string, textStart: number): JsonTape | undefined {
      const next = token + tokens[token + SPAN] + TOKEN;
      if (!areLines && (next === tokens.length || tokens[next] !== head)) return undefined;
      const tape = new Tape(scanned, token, text, textStart);
      return suspectKey !== undefined && hasMember(tape, suspectKey) ? undefined : tape;
    }
    const run = { siblings, tokens, mask: -1, name, tapeOf };
    const last = takeRun(this.kernel, this.setup.findings, run, first);
    containers.passValues(run.name - name);
    return after(tokens, last);
  }

  private tapeOf(scanned: Tokens<string>, token: number): JsonTape {
    const { tokens } = scanned;
    const kind = kindOf(tokens, token);
    if (kind > OPEN_ARRAY && kind < LEAF) return new Tape(scanned, token, '', 0);
    const textStart = tokens[token + TEXT];
    return new Tape(scanned, token, this.kernel.text(textStart, textAfter(tokens, token)), textStart);
  }

  private endOf({ tokens, origin }: Tokens<string>, close: number): number {
    return origin + tokens[close + END];
  }

  /** The position after the line end that follows a token. */
  private lineEnd({ tokens, origin }: Tokens<string>, token: number): number {
    const { buffer } = this.setup;
    return buffer.findLineEnd(origin + tokens[token + OFFSET], buffer.end) + 1;
  }

  /** It leaves the cursor as the careful lane would after the comma, if there was one. */
  private stopBeforeKey(start: number): number {
    const { buffer } = this.setup;
    const { syntax } = this.containers;
    if (syntax.expecting === 'comma') {
      syntax.comma = start - 1;
      while (isSpace(buffer.byteAt(syntax.comma))) syntax.comma--;
      syntax.expecting = 'key';
    }
    return this.stop(start, IN_DOUBT);
  }

  private stopBeforeValue(start: number, status: number): number {
    const { syntax } = this.containers;
    syntax.expecting = 'value';
    syntax.comma = undefined;
    return this.stop(start, status);
  }

  private stop(position: number, status: number): number {
    this.reached = position;
    this.status = status;
    return STOPPED;
  }
}
