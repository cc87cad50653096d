/** Judges the order of what stands outside the root element, and tells one document from the next. */
import { fault } from '../../../diagnostics/fault.js';
import { encodingOf } from '../../../input/encodings/codec.js';
import type { Passage } from '../../../input/passage.js';
import { checkDeclaration } from '../tokens/characters.js';
import { syntaxFault, type NoteFault } from '../tokens/tokens.js';

/** The part of the cursor that is about the prolog. */
export interface PrologState {
  standalone: boolean;
  /** Whether the current document has got as far as its root. */
  sawRoot: boolean;
  sawDoctype: boolean;
  isFirst: boolean;
  firstEncoding: string | undefined;
}

export class Prolog {
  private readonly state: PrologState;
  private readonly report: NoteFault;
  private readonly onNextDocument: () => void;

  constructor(state: PrologState, report: NoteFault, onNextDocument: () => void) {
    this.state = state;
    this.report = report;
    this.onNextDocument = onNextDocument;
  }

  declaration(body: string, start: number, end: number, isAtOrigin: boolean): void {
    if (!this.startsNextDocument(start, end) && !isAtOrigin)
      this.report(fault('xml/misplaced-declaration', {}, start, end));
    checkDeclaration(body, start, end, this.report);
    this.state.standalone = /standalone\s*=\s*.yes/.test(body);
    this.checkEncoding(/encoding\s*=\s*.([\w.-]+)/.exec(body)?.[1], start, end);
  }

  /** Tells whether the document type is to be read. */
  doctype(start: number, end: number): boolean {
    this.startsNextDocument(start, end);
    if (!this.state.sawDoctype) return (this.state.sawDoctype = true);
    this.report(syntaxFault('a document has one document type, found another', start, end));
    return false;
  }

  root(start: number, end: number): void {
    this.startsNextDocument(start, end);
    this.state.sawRoot = true;
  }

  text(passage: Passage): void {
    const { text } = passage;
    // Files that were joined bring their byte-order marks along.
    const index = text.search(this.state.sawRoot ? /[^ \t\r\n\ufeff]/ : /[^ \t\r\n]/);
    if (index < 0) return;
    const end = Math.max(text.trimEnd().length, index + 1);
    this.report(passage.place(syntaxFault('text stands outside the root element', index, end)));
  }

  private startsNextDocument(start: number, end: number): boolean {
    const { state } = this;
    if (!state.sawRoot) return false;
    this.report(fault('xml/multiple-roots', {}, start, end));
    state.sawRoot = state.sawDoctype = state.standalone = state.isFirst = false;
    this.onNextDocument();
    return true;
  }

  /** The whole input has one encoding, so a later document that names another may be misread. */
  private checkEncoding(label: string | undefined, start: number, end: number): void {
    const { state } = this;
    const encoding = label === undefined ? undefined : encodingOf(label);
    if (state.isFirst) state.firstEncoding = encoding;
    if (label === undefined || (encoding ?? 'UTF-8') === (state.firstEncoding ?? 'UTF-8')) return;
    const problem = `this document says ${label}, unlike the first`;
    this.report(fault('input/encoding', { problem, encoding: state.firstEncoding ?? 'UTF-8' }, start, end));
  }
}
