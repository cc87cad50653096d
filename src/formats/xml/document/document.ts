import { byPosition, fault, noteFault, type Fault } from '../../../diagnostics/fault.js';
import { shorten } from '../../../diagnostics/wording.js';
import type { FormatSetup } from '../../format.js';
import type { Tally } from '../../../input/locator.js';
import { detach, isSpace } from '../../../input/strings.js';
import { letsRecordNest } from '../../../model/plans/plan.js';
import { Cuts, refuseDepth, type Cut } from '../../cuts.js';
import {
  checkCharacters,
  checkComment,
  checkInstruction,
  isDeclaration,
  normaliseLineEnds,
} from '../tokens/characters.js';
import { readDoctype } from '../dtd/dtd.js';
import { differsInCaseOnly, findOpen, type Element } from './element.js';
import { Entities, type Entity } from '../dtd/entities.js';
import { hasField } from '../bind/layout.js';
import { recordEntity, type EntitySink, type Replay } from '../dtd/markup-entity.js';
import type { Name, Names } from '../names.js';
import { OpenRecord, unclosed } from './open-record.js';
import { Probes } from '../recovery/probe.js';
import { Prolog } from './prolog.js';
import { References } from '../tokens/references.js';
import { bodyStart } from '../tokens/sections.js';
import { Selection } from './selection.js';
import { StartTags } from './start-tags.js';
import { Rewind, syntaxFault, type Attribute, type Needs, type SectionKind } from '../tokens/tokens.js';

/** Gives tokens their meaning: it follows the elements, finds the records among them, and recovers from faults. */
export class XmlDocument implements EntitySink {
  /** The record being read. */
  record: OpenRecord | undefined;
  readonly prolog: Prolog;
  readonly probes: Probes;
  private readonly setup: FormatSetup;
  private readonly names: Names;
  private readonly entities: Entities;
  private readonly references: References;
  private readonly startTags: StartTags;
  private readonly selection: Selection;
  private readonly cuts = new Cuts();
  private readonly replays = new WeakMap<Entity, Replay>();
  /** The innermost open element that is not in a record. */
  private ancestor: Element | undefined;
  /** The faults of a token outside the records, held until it is known whether the token starts one. */
  private loose: Fault[] = [];
  /** The start of a large record that has been read to its end once. */
  private knownToEnd = -1;
  /** How deep the current record may nest. */
  private room = 0;

  constructor(setup: FormatSetup, names: Names) {
    this.setup = setup;
    this.names = names;
    this.entities = new Entities(setup.entities, setup.limits, this.report);
    this.references = new References(this.entities, this.report, (before, entity) => this.replay(before, entity));
    this.startTags = new StartTags(names, this.entities, this.references, this.report);
    this.selection = new Selection(setup.types, setup.namespaces);
    this.probes = new Probes(setup.buffer, names, setup.limits.recordSize);
    this.prolog = new Prolog(this.report, () => {
      this.entities.forgetDeclared();
      this.startTags.rules = new Map();
    });
  }

  get innermost(): Name | undefined {
    return this.record ? this.record.current.name : this.ancestor?.name;
  }

  get isBetweenRecords(): boolean {
    return this.record === undefined;
  }

  counted(tally: Tally): void {
    this.setup.findings.locator.skip(tally);
  }

  startTag(name: Name, attributes: readonly Attribute[], start: number, end: number, flaw?: Fault): void {
    const record = this.record;
    if (!record || (record.cut && start >= record.cut.at)) return this.startOutside(name, attributes, start, end, flaw);
    if (flaw) record.report(flaw);
    const element = this.startTags.element(name, attributes, start, end, record.current);
    if (name.written === record.root.name.written || this.startsOtherRecord(element, record)) {
      if (!this.entities.reference) record.couldEndAt(start);
    }
    if (record.depth >= this.room) {
      this.guessEnd(record, 'depth', start);
      refuseDepth(this.setup.limits, element);
    }
    record.open(element);
  }

  endTag({ written: name }: Name, start: number, end: number): void {
    const record = this.record;
    if (!record) return this.endOutside(name, start, end);
    if (name === record.current.name.written) {
      record.close(start);
    } else if (!record.leadsOutside(name) || this.probes.isStray(record, start, end)) {
      record.closeOther(name, start, end);
    } else {
      // Its parent ends, so it is never closed.
      if (this.cuts.note(record.openParts(), start, undefined)) this.readAgain(record);
      this.abandon(record, start);
      return this.endOutside(name, start, end);
    }
    if (record.depth > 0) return;
    if (record.skimmed) {
      this.knownToEnd = record.root.start;
      this.readAgain(record);
    }
    this.deliver(record, end);
  }

  text(text: string, start: number, needs: Needs): void {
    const isReady = needs === 'blank' || needs === 'nothing';
    if (this.record) {
      this.record.text(isReady ? text : this.references.text(text, start, needs), needs === 'blank');
    } else if (!isReady || !this.ancestor) {
      this.entities.startAfresh();
      if (this.ancestor) this.references.text(text, start, needs);
      else this.prolog.text(text, start);
      this.flush();
    }
  }

  section(kind: SectionKind, body: string, start: number, end: number): void {
    const inEntity = this.entities.reference !== undefined;
    const inRoot = this.innermost !== undefined;
    if (!inEntity) checkCharacters(body, bodyStart(kind, start), this.report);
    if (kind === 'comment') {
      checkComment(body, bodyStart(kind, start), this.report);
    } else if (kind === 'instruction') {
      if (!inRoot && isDeclaration(body)) this.prolog.declaration(body, start, end);
      else checkInstruction(body, start, end, this.report);
    } else if (kind === 'cdata') {
      if (inRoot) this.record?.text(inEntity ? body : normaliseLineEnds(body));
      else this.report(syntaxFault('a CDATA section stands outside the root element', start, end));
    } else if (inRoot) {
      this.report(syntaxFault('a document type stands inside an element', start, end));
    } else if (this.prolog.doctype(start, bodyStart(kind, start))) {
      this.readDoctype(body, bodyStart(kind, start));
    }
    this.flush();
  }

  flaw(found: Fault): void {
    this.report(found);
    this.flush();
  }

  innerMarkup(markup: string): void {
    if (this.record) this.record.current.markup = markup;
  }

  /** At a limit: reads the record again as one that is never closed, if it holds what could be the next. */
  guessEnd(record: OpenRecord, limit: Cut['guess'], position: number): void {
    if (!record.root.parent || letsRecordNest(record.type.plan, record.root.name.local)) return;
    if (this.cuts.note(record.openParts(), position, limit)) this.readAgain(record);
  }

  private readonly report = (found: Fault): void => {
    const reference = this.entities.reference;
    const placed = reference ? { ...found, ...reference } : found;
    if (this.record) this.record.report(placed);
    else noteFault(this.loose, placed);
  };

  private flush(): void {
    if (this.loose.length === 0) return;
    for (const found of this.loose.splice(0).sort(byPosition)) this.setup.findings.report(found);
  }

  private startsOtherRecord(element: Element, { type }: OpenRecord): boolean {
    return this.selection.hasChoice && this.selection.names(element) && !hasField(type.plan, element.name);
  }

  private startOutside(name: Name, attributes: readonly Attribute[], start: number, end: number, flaw?: Fault): void {
    const { findings, limits } = this.setup;
    if (this.record) this.abandon(this.record, start);
    if (!this.ancestor) this.prolog.root(start, end);
    this.flush();
    if (findings.depth >= limits.depth) refuseDepth(limits, { start, end });
    const inEntity = this.entities.reference !== undefined;
    if (!inEntity) this.entities.startAfresh();
    const element = this.startTags.element(name, attributes, start, end, this.ancestor);
    if (flaw) this.loose = [...this.loose.filter((found) => found.start < flaw.start), flaw];

    const type = this.selection.typeOf(element);
    if (type) {
      const record = new OpenRecord(
        type,
        element,
        inEntity ? undefined : this.cuts.at(start),
        start === this.knownToEnd,
      );
      if (this.loose.length > 0) for (const found of this.loose.splice(0).sort(byPosition)) record.report(found);
      this.record = record;
      this.room = limits.depth - findings.depth;
      return;
    }
    if (!inEntity && this.selection.isOneTooDeep(element)) this.closeParentIfUnclosed(element);
    const entries = element.attributes.map(({ name, value }): [string, string] => [name.written, detach(value)]);
    findings.enter(name.written, { name: name.written, attributes: Object.fromEntries(entries) }, start, end);
    this.selection.enter(element);
    this.ancestor = element;
    this.flush();
  }

  /** If it does close the parent, or must first look ahead, the element is read again. */
  private closeParentIfUnclosed(element: Element): void {
    const { findings } = this.setup;
    const { parent } = element;
    const loose = this.loose.splice(0);
    if (parent && this.probes.isUnclosed(parent, element)) {
      findings.settle(element.start);
      findings.report({
        ...findings.atLevel(unclosed(parent)),
        remark: `it is taken to end before <${shorten(element.name.written)}>`,
      });
      this.leave(parent);
      throw new Rewind(element.start);
    }
    this.loose = loose;
  }

  private endOutside(name: string, start: number, end: number): void {
    const { findings } = this.setup;
    const innermost = this.ancestor;
    findings.settle(start);
    let closed = findOpen(innermost, undefined, name);
    if (!closed) {
      findings.report(fault('xml/unexpected-end-tag', { name, open: innermost?.name.written }, start, end));
      if (!innermost || !differsInCaseOnly(innermost, name)) return;
      closed = innermost;
    } else if (innermost && closed !== innermost) {
      findings.report(findings.atLevel(unclosed(innermost)));
    }
    this.leave(closed);
  }

  /** Closes an ancestor, and all that is open in it. */
  private leave(closed: Element): void {
    for (; this.ancestor && this.ancestor !== closed.parent; this.ancestor = this.ancestor.parent) {
      this.setup.findings.leave();
      this.selection.leave();
    }
  }

  private readAgain(record: OpenRecord): never {
    this.record = undefined;
    throw new Rewind(record.root.start);
  }

  /** Ends a record that has no end tag, before what starts at `next`. */
  private abandon(record: OpenRecord, next: number): void {
    let end = next;
    while (isSpace(this.setup.buffer.codeAt(end - 1))) end--;
    record.abandon();
    this.deliver(record, end);
  }

  private deliver({ type, root, faults }: OpenRecord, end: number): void {
    this.record = undefined;
    this.setup.findings.record(type, root.name.written, root.name.written, { start: root.start, end }, faults, root);
  }

  private replay(before: string, entity: Entity): void {
    this.record?.text(before);
    const replay = this.replays.get(entity) ?? recordEntity(entity, this.names);
    this.replays.set(entity, replay);
    if (this.entities.reference) replay(this, this.entities.reference);
  }

  private readDoctype(body: string, start: number): void {
    this.startTags.rules = readDoctype(body, start, {
      entities: this.entities,
      standalone: this.prolog.standalone,
      report: this.report,
      attributeValue: (text, textStart) => this.references.attribute(text, textStart),
    });
  }
}
