/**
 * In a stream of documents, or a log with no root, a document that is cut off seems to hold all that follows. This tells
 * whether a prolog, or an element named as the root is, starts the next one instead.
 */
import type { ByteBuffer } from '../../../input/byte-buffer.js';
import { indentAt } from '../../../input/indent.js';
import { utf8Length } from '../../../input/strings.js';
import { letsRecordNest } from '../../../model/plans/plan.js';
import type { OpenRecord } from '../document/open-record.js';
import { findLevel, type Documents, type XmlCursor } from '../document/xml-cursor.js';
import type { XmlSelection } from '../document/xml-selection.js';
import type { Name } from '../names.js';
import type { Probes } from './probe.js';

export class NextDocument {
  private readonly buffer: ByteBuffer;
  private readonly cursor: XmlCursor;
  private readonly state: Documents;
  private readonly selection: XmlSelection;
  private readonly probes: Probes;
  /** The last answer of `letsNest`, which takes long to find. */
  private nesting = { key: '', answer: false };

  constructor(buffer: ByteBuffer, cursor: XmlCursor, selection: XmlSelection, probes: Probes) {
    this.buffer = buffer;
    this.cursor = cursor;
    this.state = cursor.syntax.documents;
    this.selection = selection;
    this.probes = probes;
  }

  /** For a root that is read tag by tag. */
  noteRoot({ written }: Name, start: number, end: number): void {
    const { state, buffer } = this;
    state.root = written;
    state.isNameCut = end === start + 1 + utf8Length(written);
    state.indent = start === buffer.origin ? 0 : indentAt(buffer, start);
    state.isBare = start === buffer.origin;
    state.tagsBelong = { start: 0, end: 0 };
  }

  /** For an element in another. False means that it surely starts no document. */
  mayStartAt(name: Name, start: number, record: OpenRecord | undefined): boolean {
    const { root, tagsBelong } = this.state;
    if (!this.isRootName(name.written) || (start >= tagsBelong.start && start < tagsBelong.end)) return false;
    const { level, syntax } = this.cursor;
    if (findLevel(level, root)?.parent) return false;
    if (!record) return !syntax.prolog.isFirst || !this.selection.hasUseFor(name);
    const isNested = record.elements.some((element, index) => element.name.written === root && (level ?? index > 0));
    return !isNested && (!!level || !this.letsNest(record));
  }

  /** Whether the element at a position has been judged to be cut off. At a limit that is a guess, and it may yet end. */
  isCutOff(start: number): boolean {
    const { unclosed } = this.state;
    return unclosed.size > 0 && unclosed.has(start);
  }

  /** Gives undefined if it must look ahead first. */
  startsAtTag(name: Name, start: number, record: OpenRecord | undefined): boolean | undefined {
    if (!this.mayStartAt(name, start, record)) return false;
    const parent = record?.current ?? this.cursor.level;
    return start === this.state.next || this.isCutOff(parent?.start ?? -1) || this.lookFromTag(name, start, record);
  }

  private lookFromTag(name: Name, start: number, record: OpenRecord | undefined): undefined {
    const { state, buffer } = this;
    const { level, syntax } = this.cursor;
    const isStream = !syntax.prolog.isFirst;
    // A guess may be made only as far out as a record may reach, unless a cut has been seen already.
    const mayGuess = isStream || !level || state.isNameCut;
    const isOneLine = !level && state.isBare && indentAt(buffer, start) === undefined;
    let isAligned = false;
    return this.probes.ask(start, {
      isFar: mayGuess && state.next < 0,
      atStartTag: (found, position) => {
        isAligned ||=
          found === name.written && state.indent !== undefined && indentAt(buffer, position) === state.indent;
        return undefined;
      },
      judge: (found) => (this.isOpen(found, record) ? false : undefined),
      conclude: ({ answer, open, end, isAtEnd }) => {
        const looksLikeLog = isAligned || (isOneLine && isAtEnd && open.length === 0);
        if (answer === false || !(isAtEnd || mayGuess) || !(isStream || looksLikeLog)) {
          state.tagsBelong = { start, end: answer === false ? end : Number.MAX_SAFE_INTEGER };
          return;
        }
        state.next = start;
        // What is open in the nearer half has been so for long enough to be judged.
        state.unclosed = new Set(open.filter((opener) => isAtEnd || opener < (start + end) / 2));
      },
    });
  }

  /** As `startsAtTag`, for an XML declaration or a document type. A whole document may have been pasted into a field. */
  startsAtProlog(start: number, end: number, record: OpenRecord | undefined): boolean | undefined {
    const { state } = this;
    if (start === state.next) return true;
    if (start >= state.prologsBelong.start && start < state.prologsBelong.end) return false;
    let isLikely = !this.cursor.syntax.prolog.isFirst;
    let tags = 0;
    return this.probes.ask(end, {
      atStartTag: (found) => {
        if (tags++ === 0) isLikely ||= this.isRootName(found);
        return undefined;
      },
      atDeclaration: () => (isLikely ? true : undefined),
      judge: (found) => (this.isOpen(found, record) ? false : undefined),
      conclude: ({ answer, open, end: reached, isAtEnd }) => {
        if (answer ?? (isLikely || (isAtEnd && tags > 0 && open.length === 0))) state.next = start;
        else state.prologsBelong = { start, end: Math.max(reached, end) };
      },
    });
  }

  private isRootName(name: string): boolean {
    const { root, isNameCut } = this.state;
    return isNameCut ? name.startsWith(root) : name === root;
  }

  private isOpen(name: string, record: OpenRecord | undefined): boolean {
    return !!record?.isOpen(name) || !!findLevel(this.cursor.level, name);
  }

  private letsNest({ start: { type, tag } }: OpenRecord): boolean {
    const key = `${type.position} ${tag.name.local}`;
    if (this.nesting.key !== key) this.nesting = { key, answer: letsRecordNest(type.plan, tag.name.local) };
    return this.nesting.answer;
  }
}
