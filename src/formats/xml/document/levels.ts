/** Opens and closes the elements that are not read as a whole: those around the records, and parents. */
import { fault, type Fault } from '../../../diagnostics/fault.js';
import { shorten } from '../../../diagnostics/wording.js';
import type { Ancestor } from '../../../events.js';
import { detach } from '../../../input/strings.js';
import type { RecordType } from '../../../model/model.js';
import { letsRecordNest } from '../../../model/plans/plan.js';
import { setOwn } from '../../../model/pointer.js';
import { NO_ATTRIBUTES } from '../../cursor.js';
import type { Findings } from '../../findings.js';
import type { Name } from '../names.js';
import type { Probes } from '../recovery/probe.js';
import type { XmlSurroundings } from '../surroundings/xml-surroundings.js';
import { valueOf } from '../tokens/tokens.js';
import { explainCutDocument, unclosed } from './open-record.js';
import type { StartTag } from './start-tags.js';
import { differsInCaseOnly, findLevel, type XmlCursor, type XmlLevel } from './xml-cursor.js';
import type { XmlSelection } from './xml-selection.js';

function attributesOf({ attributes }: StartTag): Ancestor['attributes'] {
  if (attributes.length === 0) return NO_ATTRIBUTES;
  const values = {};
  for (let index = 0; index < attributes.length; index++)
    setOwn(values, attributes[index].name.written, detach(valueOf(attributes[index])));
  return values;
}

export class Levels {
  private readonly findings: Findings;
  private readonly cursor: XmlCursor;
  private readonly selection: XmlSelection;
  private readonly probes: Probes;
  private readonly around: XmlSurroundings | undefined;

  constructor(
    findings: Findings,
    cursor: XmlCursor,
    selection: XmlSelection,
    probes: Probes,
    around: XmlSurroundings | undefined,
  ) {
    this.findings = findings;
    this.cursor = cursor;
    this.selection = selection;
    this.probes = probes;
    this.around = around;
  }

  /** `type` is set for a parent, and `faults` are those of the tag, which are yet to be reported. */
  enter(tag: StartTag, type: RecordType | undefined, faults: readonly Fault[], inEntity: boolean): void {
    const name = tag.name.written;
    const ancestor = { name, attributes: attributesOf(tag) };
    const level = this.findings.enter(name, ancestor, tag, this.selection.inside(tag, type), tag.scope);
    this.around?.enter(level, tag, type, faults, inEntity);
  }

  /**
   * For an element that is no record, and may be one if the innermost level is never closed. Tells whether it is to be read
   * again, because that level has been closed, or because that takes a look ahead.
   */
  closeIfUnclosed(child: StartTag): boolean {
    const { probes } = this;
    const { level } = this.cursor;
    if (!level) return false;
    const isUnclosed = this.mayBeNextParent(child.name)
      ? probes.isLeftBehind(level, child)
      : this.selection.isOneTooDeep(child) && probes.isUnclosed(level, child);
    if (!isUnclosed) return isUnclosed === undefined;
    const remark = `it is taken to end before <${shorten(child.name.written)}>`;
    this.report({ ...this.unclosed(level), remark }, child.start);
    this.leave(level, child.start, child.start, false);
    return true;
  }

  /** Tells whether a checkpoint may follow. */
  endTag(name: string, start: number, end: number): boolean {
    const innermost = this.cursor.level;
    this.findings.reportDecodingFaults(start);
    let closed = findLevel(innermost, name);
    if (!closed) {
      const found = fault('xml/unexpected-end-tag', { name, open: innermost?.name.toString() }, start, end);
      // One that follows a record is that record's leftover, and no fault of its parent.
      if (!innermost || !differsInCaseOnly(innermost.name, name)) return (this.findings.report(found), false);
      this.report(found, start);
      closed = innermost;
    } else if (innermost && closed !== innermost) {
      this.report(this.unclosed(innermost), start);
      this.abandon(closed, start);
    }
    return this.leave(closed, start, end, true);
  }

  /** The next document starts at a position. `isReported` if a record has been blamed for that. */
  endDocument(next: number, isReported: boolean): void {
    const { level } = this.cursor;
    if (level && !isReported) this.report(explainCutDocument(this.unclosed(level), next), next);
    this.abandon(undefined, next);
  }

  /** Whether an element in a parent is named as that is. */
  mayBeNextParent({ written, local }: Name): boolean {
    const parent = this.around?.parent?.start;
    return parent?.tag.name.written === written && !letsRecordNest(parent.type.plan, local);
  }

  private unclosed(level: XmlLevel): Fault {
    return this.findings.atLevel(unclosed(level.name, level));
  }

  /** For a fault of the innermost level, which shows at a position. */
  private report(found: Fault, position: number): void {
    this.findings.reportDecodingFaults(position);
    this.around?.beforeFault(position);
    this.findings.report(found);
  }

  /** Leaves all levels inside one, or all. */
  private abandon(kept: XmlLevel | undefined, position: number): void {
    for (let level; (level = this.cursor.level) && level !== kept;) this.leave(level, position, position, false);
  }

  private leave(level: XmlLevel, start: number, end: number, isClosed: boolean): boolean {
    if (this.around) return this.around.leave(level, start, end, isClosed);
    this.findings.leave();
    return false;
  }
}
