/** Gives tokens their meaning: it follows the elements, finds the records among them, and recovers from faults. */
import { byPosition, isBeyondRepair, noteFault, type Fault, type Span } from '../../../diagnostics/fault.js';
import type { Passage } from '../../../input/passage.js';
import { isSpace } from '../../../input/strings.js';
import type { RecordType } from '../../../model/model.js';
import { letsRecordNest } from '../../../model/plans/plan.js';
import { depthOf } from '../../cursor.js';
import { cutAt, noteCuts, type Cut, type OpenPart } from '../../cuts.js';
import type { FormatSetup } from '../../format.js';
import { refuseDepth } from '../../limits.js';
import { hasSurroundings } from '../../surroundings/surroundings.js';
import { TapeWriter } from '../../tape-writer.js';
import { hasField } from '../bind/layout.js';
import { Doctypes } from '../dtd/doctypes.js';
import type { AttributeRules } from '../dtd/dtd.js';
import { Entities, type Entity } from '../dtd/entities.js';
import { recordEntity, type EntitySink, type Replay } from '../dtd/markup-entity.js';
import { createNames, type Name } from '../names.js';
import { CutSections, type Section } from '../recovery/cut-section.js';
import { NextDocument } from '../recovery/next-document.js';
import { Probes } from '../recovery/probe.js';
import { XmlSurroundings } from '../surroundings/xml-surroundings.js';
import { checkCharacters, checkComment, checkInstruction, isDeclaration } from '../tokens/characters.js';
import { normaliseLineEnds } from '../tokens/characters.js';
import { References } from '../tokens/references.js';
import { holdsItsOpener } from '../tokens/sections.js';
import { syntaxFault, type Attribute, type SectionKind } from '../tokens/tokens.js';
import { Levels } from './levels.js';
import { OUTERMOST_SCOPE, type Scope } from './namespaces.js';
import { OpenRecord } from './open-record.js';
import { Prolog } from './prolog.js';
import { StartTags, type StartTag, type Tag } from './start-tags.js';
import { asXmlCursor, findLevel, type XmlCursor } from './xml-cursor.js';
import { XmlSelection } from './xml-selection.js';

export class XmlDocument implements EntitySink {
  /** The record being read. */
  record: OpenRecord | undefined = undefined;
  /** Set where the tokens are wanted again from an earlier position. Whoever goes back there clears it. */
  readAgainFrom: number | undefined = undefined;
  readonly cursor: XmlCursor;
  readonly names = createNames();
  readonly entities: Entities;
  readonly selection: XmlSelection;
  readonly probes: Probes;
  readonly nextDocument: NextDocument;
  /** Only for a model with `outer` or `within`. */
  readonly around: XmlSurroundings | undefined;
  readonly levels: Levels;
  private readonly setup: FormatSetup;
  private readonly prolog: Prolog;
  private readonly cutSections: CutSections;
  private readonly references: References;
  private readonly doctypes: Doctypes;
  private readonly startTags: StartTags;
  private readonly writer = new TapeWriter();
  private readonly replays = new WeakMap<Entity, Replay>();
  /** The faults of a token outside the records, held until it is known whether the token starts one. */
  private loose: Fault[] = [];
  /** The start of a large record that has been read to its end once. */
  private knownToEnd = -1;

  constructor(setup: FormatSetup) {
    const { syntax } = (this.cursor = asXmlCursor(setup.cursor));
    this.setup = setup;
    this.entities = new Entities(syntax.entities, setup.entities, setup.limits, this.report);
    this.references = new References(this.entities, this.report, (before, entity) => this.replay(before, entity));
    this.doctypes = new Doctypes({
      entities: this.entities,
      external: setup.dtd,
      report: this.report,
      attributeValue: (text) => this.references.attribute(text),
    });
    this.startTags = new StartTags(syntax, this.names, this.entities, this.references, this.report);
    this.selection = new XmlSelection(this.cursor, setup.types, setup.namespaces);
    this.probes = new Probes(setup.buffer, this.cursor, setup.limits.recordSize);
    this.nextDocument = new NextDocument(setup.buffer, this.cursor, this.selection, this.probes);
    this.cutSections = new CutSections(setup.buffer, this.cursor, this.probes);
    this.around = hasSurroundings(setup.types, 'xml')
      ? new XmlSurroundings(setup, this.cursor, this.names, this.selection)
      : undefined;
    this.levels = new Levels(setup.findings, this.cursor, this.selection, this.probes, this.around);
    this.prolog = new Prolog(syntax.prolog, this.report, () => {
      syntax.entities.declared.clear();
      if (syntax.rules.size > 0) this.setRules(new Map());
    });
  }

  get isPaused(): boolean {
    return this.readAgainFrom !== undefined;
  }

  get innermost(): string | undefined {
    return this.record ? this.record.current.name.written : this.cursor.level?.name.toString();
  }

  /** How many elements are open. */
  get depth(): number {
    return depthOf(this.cursor) + (this.record ? this.record.elements.length : 0);
  }

  /** The namespaces in the innermost element. */
  get scope(): Scope {
    return this.record?.current.scope ?? this.cursor.level?.syntax ?? OUTERMOST_SCOPE;
  }

  startTag(name: Name, attributes: readonly Attribute[], start: number, end: number, flaws?: readonly Fault[]): void {
    const record = this.record;
    const cut = record?.start.cut;
    if (!record || (cut && start >= cut.at)) return this.startOutside(name, attributes, start, end, flaws);
    if (this.endsDocumentAtTag(name, start)) return;
    if (this.depth >= this.setup.limits.depth) return this.startTooDeep(record, name, attributes, start, end);
    if (flaws) for (const flaw of flaws) record.report(flaw);
    const tag = this.startTags.read(name, attributes, start, end, record.current.scope);
    this.noteChild(record, tag, start);
    record.open(tag);
  }

  endTag(name: string, start: number, end: number): void {
    const record = this.record;
    if (!record) return this.endOutside(name, start, end);
    if (name === record.current.name.written) {
      record.close(start, end);
    } else {
      const isInside =
        record.mayClose(name) || !findLevel(this.cursor.level, name) || this.probes.isStray(record, start, end);
      if (isInside === undefined) return void (this.readAgainFrom = start);
      if (!isInside) return this.endWithAncestor(record, name, start, end);
      record.closeOther(name, start, end);
    }
    if (record.elements.length > 0) return;
    if (!record.isSkimmed) return this.finishRecord(record, end, end);
    this.knownToEnd = record.start.tag.start;
    this.entities.refundRecord();
    this.readAgain(record);
  }

  text(written: Passage, isPlain: boolean): void {
    if (this.record) return this.addText(isPlain ? written.text : this.references.text(written), written.start);
    if (isPlain && this.cursor.level) return this.addText(written.text, written.start);
    this.entities.startAfresh();
    if (this.cursor.level) this.addText(this.references.text(written), written.start);
    else this.prolog.text(written);
    this.flush();
  }

  section(kind: SectionKind, body: Passage, start: number, end: number): void {
    const { text } = body;
    const inEntity = this.entities.reference !== undefined;
    const inRoot = this.depth > 0;
    const isProlog = kind === 'doctype' || (kind === 'instruction' && isDeclaration(text));
    if (
      isProlog &&
      inRoot &&
      !inEntity &&
      this.endsDocument(this.nextDocument.startsAtProlog(start, end, this.record), start)
    )
      return;
    if (inRoot && !inEntity && holdsItsOpener(kind, text) && this.isCutIn({ start, end, isClosed: true })) return;
    if (!inEntity) checkCharacters(body, this.report);
    if (kind === 'comment') {
      checkComment(body, this.report);
    } else if (kind === 'instruction') {
      if (!inRoot && isProlog) this.prolog.declaration(text, start, end, start === this.setup.buffer.origin);
      else checkInstruction(text, start, end, this.report);
    } else if (kind === 'cdata') {
      if (inRoot) this.addText(inEntity ? text : normaliseLineEnds(text), start);
      else this.report(syntaxFault('a CDATA section stands outside the root element', start, end));
    } else if (inRoot) {
      this.report(syntaxFault('a document type stands inside an element', start, end));
    } else if (this.prolog.doctype(start, body.start)) {
      this.readDoctype(body, { start, end: body.start });
    }
    this.flush();
  }

  flaw(found: Fault): void {
    this.report(found);
    this.flush();
  }

  innerMarkup(markup: string): void {
    (this.record ?? this.around)?.noteMarkup(markup);
  }

  /** For an element that starts where none is open. */
  startRoot(start: number, end: number): void {
    this.prolog.root(start, end);
    if (this.setup.dtd !== undefined && !this.cursor.syntax.prolog.sawDoctype)
      this.readDoctype(undefined, { start, end });
    this.flush();
  }

  /** Notes a child of a record's innermost element, if it could start the next record. */
  noteChild(record: OpenRecord, tag: Tag, start: number): void {
    const { type, tag: root } = record.start;
    const { selection } = this;
    const couldBeNext =
      tag.name.written === root.name.written ||
      (selection.hasChoice && selection.names(tag) && !hasField(type.plan, tag.name));
    if (couldBeNext && !this.entities.reference) record.couldEndAt(start);
  }

  /** At a limit: has the record read again as one that is never closed, if it holds what could be the next. */
  guessEnd(
    record: OpenRecord,
    limit: Cut['guess'],
    position: number,
    open: readonly OpenPart[] = record.elements,
  ): boolean {
    if (this.mayGuessEnd(record) && noteCuts(this.cursor.cuts, open, position, limit)) this.readAgain(record);
    return this.isPaused;
  }

  /** Ends the document if the next one starts in a section. Tells whether something is to be read again. */
  isCutIn(section: Section): boolean {
    const { record, cursor } = this;
    const { start } = section;
    const next = this.cutSections.nextDocumentIn(
      section,
      (name) => !!record?.isOpen(name) || !!findLevel(cursor.level, name),
    );
    if (next === false) return false;
    if (next !== undefined && this.depth === 0)
      this.flaw(syntaxFault('this markup is never closed, and is taken to end at the next document', start, start + 2));
    return this.endsDocument(next === undefined ? undefined : true, next ?? start);
  }

  private mayGuessEnd({ start: { type, tag } }: OpenRecord): boolean {
    return !!this.cursor.level && !letsRecordNest(type.plan, tag.name.local);
  }

  private startTooDeep(
    record: OpenRecord,
    name: Name,
    attributes: readonly Attribute[],
    start: number,
    end: number,
  ): void {
    const { level } = this.cursor;
    const mayLook = level && !this.entities.reference && this.mayGuessEnd(record);
    const open = mayLook ? this.probes.leftOpen(record, level, start) : record.elements;
    if (!open) return void (this.readAgainFrom = start);
    this.noteChild(record, this.startTags.read(name, attributes, start, end, record.current.scope), start);
    if (!this.guessEnd(record, 'depth', start, open)) refuseDepth(this.setup.limits, { start, end });
  }

  private endsDocumentAtTag(name: Name, start: number): boolean {
    return (
      !this.entities.reference && this.endsDocument(this.nextDocument.startsAtTag(name, start, this.record), start)
    );
  }

  /** Closes all that is open if the next document starts at a position. Tells whether that is to be read again. */
  private endsDocument(startsNext: boolean | undefined, next: number): boolean {
    const { record } = this;
    if (startsNext === false) return false;
    if (startsNext && record) this.abandon(record, next, undefined, true);
    if (startsNext) this.levels.endDocument(next, record !== undefined);
    this.readAgainFrom = next;
    return true;
  }

  private readonly report = (found: Fault): void => {
    if (this.isPaused) return;
    const reference = this.entities.reference;
    const placed = reference ? { ...found, ...reference } : found;
    if (this.record) this.record.report(placed);
    else noteFault(this.loose, placed);
  };

  /** An entity with markup may have ended the record that the text started in. */
  private addText(text: string, start: number): void {
    if (this.record) this.record.text(text);
    else if (this.around?.isRecording) this.around.text(text, start);
  }

  private flush(): void {
    if (this.loose.length === 0) return;
    for (const found of this.loose.splice(0).sort(byPosition)) this.setup.findings.report(found);
  }

  private startOutside(
    name: Name,
    attributes: readonly Attribute[],
    start: number,
    end: number,
    flaws?: readonly Fault[],
  ): void {
    const { cursor, setup } = this;
    if (this.record) this.abandon(this.record, start, start);
    if (!cursor.level) {
      this.startRoot(start, end);
      this.nextDocument.noteRoot(name, start, end);
    } else if (this.endsDocumentAtTag(name, start)) {
      return;
    }
    this.flush();
    if (depthOf(cursor) >= setup.limits.depth) refuseDepth(setup.limits, { start, end });
    const inEntity = this.entities.reference !== undefined;
    if (!inEntity) this.entities.startAfresh();
    const outerScope = this.scope;
    const tag = this.startTags.read(name, attributes, start, end, outerScope);
    if (flaws) {
      const broken = flaws.find(isBeyondRepair)?.start ?? Infinity;
      this.loose = [...this.loose.filter((found) => found.start < broken), ...flaws];
    }

    const type = this.selection.typeOf(tag);
    if (!type || type.isParent) return this.enter(tag, type, inEntity);
    const cut = inEntity ? undefined : cutAt(cursor.cuts, start);
    const location = setup.findings.reach(start);
    const isKnownToEnd = start === this.knownToEnd;
    this.record = new OpenRecord({ type, tag, location, outerScope, cut, isKnownToEnd }, this.names, this.writer);
    if (this.loose.length > 0) for (const found of this.loose.splice(0).sort(byPosition)) this.record.report(found);
  }

  private enter(tag: StartTag, parent: RecordType | undefined, inEntity: boolean): void {
    if (!parent && !inEntity && this.levels.closeIfUnclosed(tag)) {
      this.loose = [];
      this.entities.refundRecord();
      this.readAgainFrom = tag.start;
      return;
    }
    this.levels.enter(tag, parent, this.loose, inEntity);
    this.flush();
  }

  private endOutside(name: string, start: number, end: number): void {
    if (this.levels.endTag(name, start, end) && !this.entities.reference) this.setup.findings.addCopyIfDue(end);
  }

  /** An ancestor ends, so the record is never closed. */
  private endWithAncestor(record: OpenRecord, name: string, start: number, end: number): void {
    if (noteCuts(this.cursor.cuts, record.elements, start, undefined)) return this.readAgain(record);
    this.abandon(record, start, undefined);
    this.endOutside(name, start, end);
  }

  private readAgain(record: OpenRecord): void {
    this.record = undefined;
    this.readAgainFrom = record.start.tag.start;
  }

  /** Ends a record that has no end tag, before what starts at `next`. */
  private abandon(record: OpenRecord, next: number, resumable: number | undefined, endsDocument = false): void {
    let end = next;
    while (isSpace(this.setup.buffer.byteAt(end - 1))) end--;
    record.abandon(endsDocument ? next : undefined);
    this.finishRecord(record, end, resumable);
  }

  /** `resumable` is a position from which a new read would go on as this one does, if there is one. */
  private finishRecord(record: OpenRecord, end: number, resumable: number | undefined): void {
    const { around } = this;
    const { findings } = this.setup;
    const { type, tag, location } = record.start;
    const tape = record.finish();
    this.record = undefined;
    around?.cutOut(type, tag.start, this.entities.reference !== undefined);
    const whole = record.isWriting ? tape : undefined;
    if (around?.isInValue) around.addToValues(whole, tag.start, end, record.faults);
    around?.takeValues(around.follow(tag, type), whole, end, record.faults);
    findings.addRecord(type, tag.name.written, tag.name.written, location, end, record.faults, tape);
    around?.endRecord(end);
    if (resumable !== undefined && !this.entities.reference) findings.addCopyIfDue(resumable);
  }

  private replay(before: string, entity: Entity): void {
    this.addText(before, this.entities.reference?.start ?? 0);
    const replay = this.replays.get(entity) ?? recordEntity(entity, this.names);
    this.replays.set(entity, replay);
    if (this.entities.reference) replay(this, this.entities.reference);
  }

  private readDoctype(body: Passage | undefined, start: Span): void {
    this.setRules(this.doctypes.read(body, start, this.cursor.syntax.prolog.standalone));
  }

  /** The kernel caches with each name whether it has rules, so the names start afresh. */
  private setRules(rules: AttributeRules): void {
    this.cursor.syntax.rules = rules;
    this.names.renew();
  }
}
