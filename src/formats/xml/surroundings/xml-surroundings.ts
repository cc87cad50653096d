/**
 * What the document does besides, for a model with `outer` or `within`: it records parents, and finds outer values. Loops
 * that every parent passes count by index, as those take V8 a fraction of the time to compile.
 */
import { isBeyondRepair, type Fault } from '../../../diagnostics/fault.js';
import { isBlank } from '../../../input/strings.js';
import type { RecordType } from '../../../model/model.js';
import type { FormatSetup } from '../../format.js';
import { asksFor, NOT_FOLLOWED, type Followed, type Holding } from '../../surroundings/holdings.js';
import { asksForNames, Surroundings, wasAwaited } from '../../surroundings/surroundings.js';
import { TapeWriter } from '../../tape-writer.js';
import { OUTERMOST_SCOPE } from '../document/namespaces.js';
import { OpenRecord, unclosed } from '../document/open-record.js';
import type { StartTag } from '../document/start-tags.js';
import type { XmlCursor, XmlLevel } from '../document/xml-cursor.js';
import type { XmlSelection } from '../document/xml-selection.js';
import type { Name, Names } from '../names.js';
import { elementEnd, tagEnd, valueSpan } from '../spans.js';
import { syntaxFault, valueOf, type Attribute } from '../tokens/tokens.js';
import { NONE, textTape, type ScopeChange, type XmlTape } from '../xml-tape.js';
import { ownerAt, XmlWatches, type Named, type OwningElement } from './xml-watches.js';

const NO_FAULTS: readonly Fault[] = [];

export class XmlSurroundings {
  private readonly setup: FormatSetup;
  private readonly cursor: XmlCursor;
  private readonly names: Names;
  private readonly core: Surroundings<OpenRecord>;
  private readonly watches: XmlWatches;
  private readonly asksForNames: boolean;
  /** One for each recording that has ever been open at once. */
  private readonly spareWriters: TapeWriter[] = [];
  /** The white space since the last record, which leaves with it if another follows. */
  private gapText = '';

  constructor(setup: FormatSetup, cursor: XmlCursor, names: Names, selection: XmlSelection) {
    this.setup = setup;
    this.cursor = cursor;
    this.names = names;
    this.core = new Surroundings(setup, 'xml');
    this.asksForNames = asksForNames(setup.types, 'xml');
    this.watches = new XmlWatches(setup.types, setup.namespaces, selection);
  }

  /** Whether what is outside the records is written to a tape. The names must then keep their numbers. */
  get isRecording(): boolean {
    return !this.core.recordings.isEmpty;
  }

  /** Whether records are written to a tape too, as they lie in an outer value. */
  get isInValue(): boolean {
    return this.core.recordings.values.length > 0;
  }

  /** The innermost that is open. */
  get parent(): OpenRecord | undefined {
    return this.core.recordings.parent?.recorder;
  }

  /** For the level that has just been opened. `type` is set if it is a parent, and `faults` are those of its tag. */
  enter(
    level: XmlLevel,
    tag: StartTag,
    type: RecordType | undefined,
    faults: readonly Fault[],
    inEntity: boolean,
  ): void {
    const { recordings } = this.core;
    if (type) {
      this.cutOut(type, tag.start, inEntity);
      this.record(level, tag, type, []);
    } else {
      this.endGap(tag.start);
      recordings.parent?.recorder.open(tag);
    }
    if (this.isInValue) for (const { recorder } of recordings.values) recorder.open(tag);
    const found = this.watches.enter(level, tag, type);
    if (found.length > 0) this.record(level, tag, undefined, found);
    if (this.asksForNames) this.takeName(level, tag);
    for (let index = 0; index < tag.attributes.length; index++) {
      const attribute = tag.attributes[index];
      if (asksFor(level.watches, attribute.name.local)) this.takeOwnAttribute(level, attribute, faults);
    }
  }

  /** Leaves the innermost level, at its end tag. If it has none, the span is empty. Tells whether a checkpoint may follow. */
  leave(level: XmlLevel, start: number, end: number, isClosed: boolean): boolean {
    const { findings } = this.setup;
    if (isClosed) this.endGap(start);
    else this.beforeFault(start);
    const { recordings } = this.core;
    if (!isClosed) this.forEach((recorder) => recorder.report(findings.atLevel(unclosed(level.name, level))));
    recordings.parent?.recorder.close(start, end);
    if (this.isInValue) for (const { recorder } of recordings.values) recorder.close(start, end);
    const parent = this.core.leave(end, ({ recorder }) => {
      const tape = recorder.finish();
      this.spareWriters.push(recorder.writer);
      return { tape, faults: recorder.faults };
    });
    if (!parent) return wasAwaited(level);
    const { recording, recorded } = parent;
    findings.addParent(recording.recorder.start.type, level, level.name, recording.bytes, end, recorded);
    this.endRecord(end);
    return true;
  }

  /** For text outside the records, which starts at a position. */
  text(text: string, start: number): void {
    const { recordings } = this.core;
    if (this.isInValue) for (const { recorder } of recordings.values) recorder.text(text);
    if (recordings.isInGap && isBlank(text)) return void (this.gapText += text);
    this.endGap(start);
    recordings.parent?.recorder.text(text);
  }

  /** For an element that holds no record, and that a kernel has read whole. `write` copies it to a tape. */
  addWhole(start: number, scopes: readonly ScopeChange[], write: (writer: TapeWriter) => void): void {
    const { parent, values } = this.core.recordings;
    this.endGap(start);
    parent?.recorder.addWhole(scopes, write);
    if (this.isInValue) for (const { recorder } of values) recorder.addWhole(scopes, write);
  }

  /** For a record that has been read as a whole, and lies in outer values. Without a tape it is broken, and so are they. */
  addToValues(tape: XmlTape | undefined, start: number, end: number, faults = NO_FAULTS): void {
    const isSound = tape && this.isSound(start, end + 1, faults);
    for (const { recorder } of this.core.recordings.values) {
      if (isSound) recorder.addWhole(tape.scopeChanges, (writer) => tape.copyTo(writer));
      else recorder.report(syntaxFault('a record in it is broken', start, end));
    }
  }

  noteMarkup(markup: string): void {
    this.forEach((recorder) => recorder.noteMarkup(markup));
  }

  /** For a fault of an open element that shows only at a position. If the parent is too large by then, that comes first. */
  beforeFault(position: number): void {
    this.endGap(position);
    this.core.moveTo(position);
  }

  /** Something of the parent's own starts at a position. */
  private endGap(position: number): void {
    const { isInGap, parent } = this.core.recordings;
    if (!isInGap || !parent) return;
    this.core.endGap(position);
    parent.recorder.writer.shift = parent.bytes.shift;
    parent.recorder.text(this.gapText);
    this.gapText = '';
  }

  /** Before a record is added. What an entity gives is not cut out of the text, which has only the reference. */
  cutOut(type: RecordType, start: number, inEntity: boolean): void {
    this.core.cutOut(type, start, inEntity ? undefined : start);
    if (!inEntity) this.gapText = '';
  }

  /** After one record, or several in a row. */
  endRecord(end: number): void {
    const { recordings } = this.core;
    if (recordings.isCut) recordings.parent?.bytes.resume(this.setup.findings.reach(end));
  }

  /** What an element in the innermost level means for outer fields. `type` is set if it is a record. */
  follow(element: Named, type: RecordType | undefined): Followed {
    return this.watches.toElementIn(this.cursor.level, element, type);
  }

  /** Takes the values out of an element that was read as a whole. Without a tape it is broken, and so are they. */
  takeValues(followed: Followed, tape: XmlTape | undefined, end: number, faults = NO_FAULTS): void {
    if (followed === NOT_FOLLOWED) return;
    if (tape) return this.search(followed, tape, tape.root, faults);
    this.core.fill([...followed.found, ...followed.inner.map(({ holding }) => holding)], undefined, end);
  }

  private forEach(act: (recorder: OpenRecord) => void): void {
    const { parent, values } = this.core.recordings;
    for (const { recorder } of parent ? [parent, ...values] : values) act(recorder);
  }

  private search({ found, inner }: Followed, tape: XmlTape, element: number, faults: readonly Fault[]): void {
    const { core } = this;
    const start = tape.positionOf(element);
    const bytes = found.length > 0 ? core.keep(start, elementEnd(this.setup.buffer, tape, element)) : undefined;
    if (inner.length > 0) {
      const owner: OwningElement = { written: tape.nameOf(element).written, scope: tape.scopeOf(element) };
      for (let member = tape.firstMember(element); member !== NONE; member = tape.nextMember(member)) {
        const named = { name: tape.nameOf(member), scope: tape.scopeOf(member) };
        if (tape.isElement(member)) this.search(this.watches.toElement(inner, named, owner), tape, member, faults);
        else this.takeAttribute(this.watches.toAttribute(inner, named.name, owner), tape, member, element, faults);
      }
    }
    if (!bytes) return;
    core.fill(
      found,
      this.isSound(start, bytes.end, faults) ? { tape: tape.copy(), token: element, bytes } : undefined,
      bytes.end,
    );
  }

  private takeAttribute(
    holdings: readonly Holding[],
    tape: XmlTape,
    attribute: number,
    element: number,
    faults: readonly Fault[],
  ): void {
    if (holdings.length === 0) return;
    const { buffer } = this.setup;
    const start = tape.positionOf(attribute);
    const end = tagEnd(buffer, tape.positionOf(element));
    if (!this.isSound(start, valueSpan(buffer, start).end + 1, faults)) this.core.fill(holdings, undefined, end);
    else this.fillWithText(holdings, tape.nameOf(attribute), tape.textOf(attribute), start, end);
  }

  private takeOwnAttribute(level: XmlLevel, attribute: Attribute, faults: readonly Fault[]): void {
    const { name, start, written } = attribute;
    const holdings = this.watches.toAttribute(level.watches, name, ownerAt(level));
    if (!this.isSound(start, written.end + 1, faults)) this.core.fill(holdings, undefined, level.end);
    else this.fillWithText(holdings, name, valueOf(attribute), start, level.end);
  }

  private takeName({ holdings = [] }: XmlLevel, { name, start, end }: StartTag): void {
    const asking = holdings.filter(({ field }) => field.path.names.length === 0);
    if (asking.length > 0) this.fillWithText(asking, name, name.written, start, end);
  }

  /** For an attribute or a name, up to the end of its tag. */
  private fillWithText(holdings: readonly Holding[], name: Name, text: string, start: number, end: number): void {
    this.core.fill(holdings, { tape: textTape(name, start, text), token: 0, bytes: this.core.keep(start, end) }, end);
  }

  private isSound(start: number, end: number, faults: readonly Fault[]): boolean {
    if (this.setup.buffer.hasStray(start, end)) return false;
    return (
      faults.length === 0 || !faults.some((found) => isBeyondRepair(found) && found.start >= start && found.start < end)
    );
  }

  private record(level: XmlLevel, tag: StartTag, type: RecordType | undefined, holdings: readonly Holding[]): void {
    const start = {
      type: type ?? this.setup.types[holdings[0].field.owner],
      tag,
      location: level.location,
      outerScope: level.parent?.syntax ?? OUTERMOST_SCOPE,
      cut: undefined,
      isKnownToEnd: true,
    };
    this.core.record(
      level,
      type,
      holdings,
      new OpenRecord(start, this.names, this.spareWriters.pop() ?? new TapeWriter()),
    );
  }
}
