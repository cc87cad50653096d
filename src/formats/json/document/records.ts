/** The careful lane in a record: it finds the record's end, also if that is missing, and adds it to the findings. */
import type { JsonTest } from '../../../model/selectors/jsonpath.js';
import { depthOf } from '../../cursor.js';
import { cutAt } from '../../cuts.js';
import type { FormatSetup, Pausable } from '../../format.js';
import { refuseDepth, refuseSize } from '../../limits.js';
import type { Step } from '../../selection.js';
import { Framer } from '../recovery/framing.js';
import type { Recovery, Resumption } from '../recovery/recovery.js';
import { isSuspect } from '../recovery/suspects.js';
import type { ReadValue } from '../tokens/careful-lane.js';
import { containerName, syntaxFault, unclosed } from '../tokens/grammar.js';
import { bracketOf, type Bracket, type Lexer, type Token } from '../tokens/lexer.js';
import type { Lanes } from './lanes.js';
import type { Structure } from './structure.js';

/** What a document shares with its records. */
interface Shared {
  readonly lexer: Lexer;
  readonly structure: Structure;
  readonly recovery: Recovery;
  readonly textEnd: () => number | undefined;
  /** Undefined for the whole input. */
  readonly part: 'line' | 'text' | undefined;
}

export class Records {
  /** The record whose end is being looked for. */
  framing: { readonly framer: Framer; readonly step: Step<JsonTest> } | undefined = undefined;
  /** The start of a value that a filter has passed over. */
  notARecord = -1;
  private readonly setup: FormatSetup;
  private readonly lanes: Lanes;
  private readonly shared: Shared;

  constructor(setup: FormatSetup, lanes: Lanes, shared: Shared) {
    this.setup = setup;
    this.lanes = lanes;
    this.shared = shared;
  }

  /** The lexer is just after the record's first token. */
  *read(step: Step<JsonTest>, first: Token, bracket: Bracket | undefined): Pausable<void> {
    const { lexer, recovery, textEnd, part, structure } = this.shared;
    const { containers } = this.lanes;
    const { limits, cursor, findings } = this.setup;
    const { start } = lexer;
    const known = cutAt(cursor.cuts, start);
    if (known) return this.addCut(step, start, { ...known, depth: depthOf(cursor) });

    const framer = new Framer(lexer, containers.brackets(), textEnd);
    this.framing = { framer, step };
    let ending = yield* framer.frame(first, limits.depth);
    for (; ending === 'long'; ending = yield* framer.goOn(limits.depth)) {
      const cut = yield* recovery.look(recovery.whileOpen(framer, step.type));
      if (cut) return this.addCut(step, start, cut);
    }
    if (ending !== 'closed') {
      const limit = ending === 'too-deep' ? 'depth' : undefined;
      const cut = yield* recovery.look(recovery.neverClosed(framer, step.type, limit));
      if (cut) return this.addCut(step, start, cut);
      if (limit) refuseDepth(limits, lexer);
      if (ending === 'text-ends' && !part) this.refuseCutOff(framer);
    }

    const value = this.lanes.readCarefully(start, framer.end);
    const doubt = this.doubtAbout(value, step, ending === 'closed');
    const cut = doubt && (yield* recovery.look(doubt));
    this.framing = undefined;
    if (!cut) this.add(step, bracket, first === 'word' ? this.unlessCutOff(value) : value);
    else if (cut.at > start) this.addCut(step, start, cut);
    else structure.passTo(cut, findings.atLevel(unclosed(containers.bracket ?? '[', start)));
  }

  /** For a record that is still open at the limit of size. */
  *cutOrRefuse(framer: Framer, step: Step<JsonTest>): Pausable<void> {
    const { recovery } = this.shared;
    const cut = yield* recovery.look(recovery.neverClosed(framer, step.type, 'recordSize'));
    if (!cut) refuseSize(this.setup.limits, `this ${step.type.name}`, framer.start);
    this.addCut(step, framer.start, cut);
  }

  /** A value that a filter passes over is read again as structure, if there is anything to find in it. */
  add(candidate: Step<JsonTest>, bracket: Bracket | undefined, value: ReadValue): void {
    const { lexer } = this.shared;
    const { containers } = this.lanes;
    const { tape, faults, start, end } = value;
    const step = tape ? containers.select(bracket, tape) : candidate;
    if (step) {
      containers.addRecord(step, value, false);
    } else if (faults.length === 0 && !containers.hasStepsInside('{')) {
      containers.skip(value);
    } else {
      lexer.seek((this.notARecord = start));
      containers.syntax.expecting = 'value';
      return;
    }
    lexer.seek(end);
    containers.endRecord(end, !tape);
  }

  addCut(step: Step<JsonTest>, start: number, cut: Resumption): void {
    const { containers } = this.lanes;
    containers.addRecord(step, this.lanes.readCutShort(start, cut), false);
    this.framing = undefined;
    this.shared.lexer.seek(cut.at);
    containers.endRecord(cut.at, true, cut.depth);
  }

  /** The look ahead that must settle whether a record ends where its brackets say, if one must. */
  private doubtAbout(
    value: ReadValue,
    { type }: Step<JsonTest>,
    isClosed: boolean,
  ): Pausable<Resumption | undefined> | undefined {
    const { recovery, part } = this.shared;
    if (!value.tape)
      return isClosed && recovery.standsAlone(value) ? undefined : recovery.afterBroken(value, type, isClosed);
    const isInDoubt = part !== 'line' && isSuspect(this.setup.buffer, this.lanes.containers, value, type);
    return isInDoubt ? recovery.afterSuspect(value, type) : undefined;
  }

  /** A text of a sequence ends with a line break, so that a number is known to be whole. */
  private unlessCutOff(value: ReadValue): ReadValue {
    const { part, textEnd } = this.shared;
    const { start, end, tape } = value;
    if (part !== 'text' || !tape || end !== textEnd() || !/\d/.test(this.setup.buffer.text(end - 1, end))) return value;
    const found = syntaxFault('this number may be cut off', start, end, 'end each text with a line break');
    return { start, end, tape: undefined, faults: [found] };
  }

  private refuseCutOff({ start, parts }: Framer): never {
    const { buffer, findings } = this.setup;
    const opener = parts.at(-1)?.start ?? start;
    const bracket = bracketOf(buffer.byteAt(opener));
    return findings.refuseTruncated(bracket ? `an ${containerName(bracket)}` : 'a value', {
      start: opener,
      end: opener + 1,
    });
  }
}
