/**
 * A document that is cut off in a CDATA section or a comment takes the next ones for its text: up to the end of their
 * first such section, or else for good. This finds where the next document starts in it.
 */
import type { Span } from '../../../diagnostics/fault.js';
import type { ByteBuffer } from '../../../input/byte-buffer.js';
import { utf8Length } from '../../../input/strings.js';
import type { XmlCursor } from '../document/xml-cursor.js';
import type { Probes } from './probe.js';

const [LESS, CLOSE_BRACKET] = [60, 93];
const PROLOG = /^<(?:\?xml|!DOCTYPE)\s/;

/** A section as it seems to be. One that is not closed ends where reading has had to stop. */
export interface Section extends Span {
  readonly isClosed: boolean;
}

export class CutSections {
  private readonly buffer: ByteBuffer;
  private readonly cursor: XmlCursor;
  private readonly probes: Probes;
  /** What the last look ahead has shown of the section at `start`. */
  private seen: { readonly start: number; readonly next: number | false } | undefined = undefined;

  constructor(buffer: ByteBuffer, cursor: XmlCursor, probes: Probes) {
    this.buffer = buffer;
    this.cursor = cursor;
    this.probes = probes;
  }

  /** False if no document starts in it, and undefined if it must look ahead first. `isOpen` knows the elements around. */
  nextDocumentIn(section: Section, isOpen: (name: string) => boolean): number | false | undefined {
    const { start, isClosed } = section;
    if (this.seen?.start === start) return this.seen.next;
    const { documents, prolog } = this.cursor.syntax;
    if (isClosed && start >= documents.tagsBelong.start && start < documents.tagsBelong.end) return false;
    // Between two documents the cursor knows no root, so only a prolog can start one, and any root may follow.
    const root = isOpen(documents.root) ? documents.root : undefined;
    const next = this.firstCandidate(section, root);
    if (next === undefined) return false;

    // A single document may well quote its like, so only a further root shows that there are several.
    const after = isClosed ? section.end : next + 1;
    const mayBeLast = !isClosed || !prolog.isFirst;
    let roots = 0;
    let hasFurtherRoot = false;
    return this.probes.ask(next, {
      atStartTag: (name, position, depth) => {
        if (position >= after && this.goesOnAfter(section)) return false;
        if (depth === 0 && name === (root ?? name)) hasFurtherRoot ||= roots++ > 0 && position >= after;
        return hasFurtherRoot && !prolog.isFirst ? true : undefined;
      },
      judge: (name) => (isOpen(name) ? false : undefined),
      conclude: ({ answer, open, end, isAtEnd }) => {
        // Where the input ends in a section, that is as a rule the only cut.
        const isCut = answer ?? (isAtEnd && mayBeLast ? open.length === 0 : hasFurtherRoot);
        this.seen = { start, next: isCut && !this.goesOnAfter(section) && next };
        if (!isCut && answer === undefined) documents.tagsBelong = { start, end };
      },
    });
  }

  /** The first prolog in it, or tag that is named as the root is. */
  private firstCandidate({ start, end }: Span, root = ''): number | undefined {
    const { buffer } = this;
    const length = Math.max(utf8Length(root) + 2, '<!DOCTYPE '.length);
    for (let at = start; (at = buffer.find(LESS, at + 1, end)) < end;) {
      const head = buffer.text(at, buffer.boundary(Math.min(at + length, end)));
      if (PROLOG.test(head) || (root !== '' && /^<([^\s/>]+)[\s/>]/.exec(head)?.[1] === root)) return at;
    }
    return undefined;
  }

  /** A writer that quotes a CDATA section in another ends its own at the `]]>`, and goes straight on with the rest. */
  private goesOnAfter({ end, isClosed }: Section): boolean {
    const { buffer } = this;
    const follows = (text: string): boolean => [...text].every((it, i) => buffer.byteAt(end + i) === it.charCodeAt(0));
    return isClosed && buffer.byteAt(end - 2) === CLOSE_BRACKET && (follows(']') || follows('<!['));
  }
}
