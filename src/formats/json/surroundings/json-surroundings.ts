/** What the containers do besides, for a model with `outer` or `within`: they record parents, and find outer values. */
import { isBeyondRepair, noteFault, type Fault } from '../../../diagnostics/fault.js';
import { isSpace } from '../../../input/strings.js';
import { STRAY } from '../../../input/unicode.js';
import type { RecordType } from '../../../model/model.js';
import type { FormatSetup } from '../../format.js';
import { EMPTY_CELL, NOT_FOLLOWED, type Followed, type Holding } from '../../surroundings/holdings.js';
import type { KeptBytes } from '../../surroundings/kept-bytes.js';
import type { Recorded, Recorder, Recording } from '../../surroundings/recordings.js';
import { asksForNames, Surroundings } from '../../surroundings/surroundings.js';
import { TapeWriter } from '../../tape-writer.js';
import { after, isOpener } from '../../tape.js';
import { CLOSE, TOKEN } from '../../token.js';
import { JsonSpots } from '../bind/json-spots.js';
import type { JsonCursor, JsonLevel } from '../document/json-cursor.js';
import type { JsonSelection } from '../document/json-selection.js';
import { keyTape, type JsonTape, type KeyTable } from '../json-tape.js';
import { Spans } from '../spans.js';
import { ValueReader, type ReadValue } from '../tokens/careful-lane.js';
import { carve, type Uncut } from './carve.js';
import { followIn, followMember, JsonWatches } from './json-watches.js';

const COMMA = 44;

/** Where a kernel's scan has all of a value. */
export interface ScannedValue {
  readonly source: Uncut;
  readonly token: number;
}

/** A parent that has ended. */
export interface FoundParent extends Recorded<JsonTape> {
  readonly type: RecordType;
  readonly bytes: KeptBytes;
}

/** The tape is made at the end, from the bytes that are left, so until then there are only faults to note. */
class Faults implements Recorder {
  readonly faults: Fault[] = [];

  report(found: Fault): void {
    noteFault(this.faults, found);
  }
}

const isName = ({ field }: Holding): boolean => field.path.names.length === 0;

export class JsonSurroundings {
  private readonly setup: FormatSetup;
  private readonly cursor: JsonCursor;
  private readonly keys: KeyTable;
  private readonly core: Surroundings<Faults>;
  private readonly watches: JsonWatches;
  private readonly spans: Spans;
  private readonly writer = new TapeWriter();
  private readonly asksForNames: boolean;
  /** That of the member being read, until its value starts. */
  private keyStart: number | undefined = undefined;

  constructor(setup: FormatSetup, cursor: JsonCursor, keys: KeyTable, selection: JsonSelection) {
    this.setup = setup;
    this.cursor = cursor;
    this.keys = keys;
    this.core = new Surroundings(setup, 'json');
    this.watches = new JsonWatches(setup.types, selection);
    this.spans = new Spans(setup.buffer);
    this.asksForNames = asksForNames(setup.types, 'json');
  }

  /** A parent is read again at its end, which finds what it leaves open. */
  get isInParent(): boolean {
    return this.core.recordings.parent !== undefined;
  }

  /** The careful lane gives a token's end, which after a fault depends on what came before. A sound one's is found again. */
  takeKey(level: JsonLevel, key: string, start: number, knownEnd: number | undefined): void {
    this.endGap(start);
    this.keyStart = start;
    const holdings = this.asksForNames ? level.holdings?.filter(isName) : undefined;
    if (!holdings?.length) return;
    const end = knownEnd ?? this.spans.tokenEnd(start);
    const value = { tape: keyTape(start, key), token: 0, bytes: this.core.keep(start, end) };
    this.core.fill(holdings, this.setup.buffer.hasStray(start, end) ? undefined : value, end);
  }

  endValue(): void {
    this.keyStart = undefined;
    if (!this.asksForNames) return;
    for (const holding of this.cursor.level?.holdings ?? []) if (isName(holding)) holding.cell = EMPTY_CELL;
  }

  /** For the level that has just been opened. `type` is set if it is a parent. */
  enter(level: JsonLevel, type: RecordType | undefined): void {
    if (type) {
      this.cutOut(type, level.start);
      this.core.record(level, type, [], new Faults());
    } else {
      this.endGap(level.start);
    }
    this.keyStart = undefined;
    const found = this.watches.enter(level, type);
    if (found.length > 0) this.core.record(level, undefined, found, new Faults());
  }

  /** Leaves the innermost level, at its closing bracket. If it has none, the span is empty. */
  leave(start: number, end: number, scanned: ScannedValue | undefined): FoundParent | undefined {
    const { recordings } = this.core;
    if (recordings.parent?.bytes.isCut) dropLastComma(recordings.parent);
    this.endGap(start);
    const parent = this.core.leave(end, (recording) => this.finish(recording, scanned));
    const type = parent?.recording.type;
    return type && { type, bytes: parent.recording.bytes, tape: parent.recorded.tape, faults: parent.recorded.faults };
  }

  /** Something of the parent's own starts at a position. */
  endGap(position: number): void {
    if (this.core.recordings.isInGap) this.core.endGap(position);
  }

  /** Before a record is added. */
  cutOut(type: RecordType, start: number): void {
    this.core.cutOut(type, start, this.keyStart ?? start);
  }

  /** What the value being read means for outer fields. `type` is set if it is a record. */
  follow(type: RecordType | undefined): Followed {
    return followIn(this.cursor.level, type);
  }

  /** Whether an outer value may lie in the records of a type that are items of the innermost level. */
  watchesItems(type: RecordType): boolean {
    return this.follow(type) !== NOT_FOLLOWED;
  }

  /** For a scalar that is no record. The careful lane gives its end, and the fast lane its scan. */
  takeScalar(start: number, knownEnd: number | undefined, scanned: ScannedValue | undefined): void {
    this.endGap(start);
    const { found } = this.follow(undefined);
    if (found.length === 0) return;
    const end = knownEnd ?? this.spans.tokenEnd(start);
    const bytes = this.core.keep(start, end);
    const tape = scanned ? carve(scanned.source, scanned.token, bytes, this.writer) : this.readValue(bytes);
    this.core.fill(found, tape && { tape, token: tape.root, bytes }, end);
  }

  /** Takes the values out of one that was read as a whole. Without a tape it is broken, and so are they. */
  takeValues(followed: Followed, { tape, end }: ReadValue): void {
    if (followed === NOT_FOLLOWED) return;
    if (tape) return this.search(followed, tape, tape.root);
    this.core.fill([...followed.found, ...followed.inner.map(({ holding }) => holding)], undefined, end);
  }

  private search({ found, inner }: Followed, tape: JsonTape, token: number): void {
    const span = found.length > 0 ? new JsonSpots(this.setup.buffer, tape).spotOf(token) : undefined;
    const bytes = span && this.core.keep(span.start, span.end);
    if (inner.length > 0 && isOpener(tape.kindOf(token))) {
      for (let member = token + TOKEN; tape.kindOf(member) !== CLOSE; member = after(tape.tokens, member)) {
        this.search(followMember(inner, tape.numberOf(member) > 0 ? tape.nameOf(member) : 0), tape, member);
      }
    }
    if (!bytes) return;
    const own = carve(tape, token, bytes, this.writer);
    this.core.fill(
      found,
      this.setup.buffer.hasStray(bytes.start, bytes.end) ? undefined : { tape: own, token: own.root, bytes },
      bytes.end,
    );
  }

  /**
   * What was found wrong on the way was found between records, and may be an echo of theirs. So the bytes are read again,
   * as a record's are.
   */
  private finish({ bytes, type, recorder }: Recording<Faults>, scanned: ScannedValue | undefined): Recorded<JsonTape> {
    const noted = recorder.faults;
    if (scanned) return { tape: carve(scanned.source, scanned.token, bytes, this.writer), faults: noted };
    if (!type) return { tape: this.readValue(bytes), faults: [] };
    const decoding = noted.filter(({ code }) => code.startsWith('input/'));
    const { tape, faults } = this.readAgain(bytes);
    const missed = tape && decoding.length === 0 ? noted.filter(isBeyondRepair).slice(0, 1) : [];
    return { tape, faults: [...decoding, ...faults, ...missed] };
  }

  /** Its syntax has been judged already, but not its numbers. */
  private readValue(bytes: KeptBytes): JsonTape | undefined {
    const { tape, faults } = this.readAgain(bytes);
    for (const found of faults) {
      if (found.code === 'model/precision-loss' && !this.core.recordings.parent)
        this.setup.findings.addFault({ ...found, path: undefined, place: bytes.place(found) });
    }
    return bytes.buffer.view(bytes.start, bytes.end).includes(STRAY) ? undefined : tape;
  }

  private readAgain(bytes: KeptBytes): ReadValue {
    return new ValueReader(bytes.buffer, bytes, this.keys, this.writer, false).read(this.setup.limits, -Infinity);
  }
}

/** Records that end a list or an object take the comma before them along. */
function dropLastComma({ bytes }: Recording): void {
  let last = bytes.end - 1;
  while (isSpace(bytes.byteAt(last))) last--;
  if (bytes.byteAt(last) === COMMA) bytes.cut(last);
}
