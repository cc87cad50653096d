import { fault } from '../../../diagnostics/fault.js';
import { encodingOf } from '../../../input/encodings/codec.js';
import { checkDeclaration, type Report } from '../tokens/characters.js';
import { syntaxFault } from '../tokens/tokens.js';

/** Judges the order of what stands outside the root element, and tells one document from the next. */
export class Prolog {
  standalone = false;
  /** Whether the current document has got as far as its root. */
  sawRoot = false;
  private readonly report: Report;
  private readonly onNextDocument: () => void;
  private sawDoctype = false;
  private isFirst = true;
  private firstEncoding: string | undefined;

  constructor(report: Report, onNextDocument: () => void) {
    this.report = report;
    this.onNextDocument = onNextDocument;
  }

  declaration(body: string, start: number, end: number): void {
    if (!this.startsNextDocument(start, end) && start > 0)
      this.report(fault('xml/misplaced-declaration', {}, start, end));
    checkDeclaration(body, start, end, this.report);
    this.standalone = /standalone\s*=\s*.yes/.test(body);
    this.checkEncoding(/encoding\s*=\s*.([\w.-]+)/.exec(body)?.[1], start, end);
  }

  /** Tells whether the document type is to be read. */
  doctype(start: number, end: number): boolean {
    this.startsNextDocument(start, end);
    if (!this.sawDoctype) return (this.sawDoctype = true);
    this.report(syntaxFault('a document has one document type, found another', start, end));
    return false;
  }

  root(start: number, end: number): void {
    this.startsNextDocument(start, end);
    this.sawRoot = true;
  }

  text(text: string, start: number): void {
    // Files that were joined bring their byte-order marks along.
    const index = text.search(this.sawRoot ? /[^ \t\r\n\ufeff]/ : /[^ \t\r\n]/);
    if (index < 0) return;
    const end = Math.max(text.trimEnd().length, index + 1);
    this.report(syntaxFault('text stands outside the root element', start + index, start + end));
  }

  private startsNextDocument(start: number, end: number): boolean {
    if (!this.sawRoot) return false;
    this.report(fault('xml/multiple-roots', {}, start, end));
    this.sawRoot = this.sawDoctype = this.standalone = this.isFirst = false;
    this.onNextDocument();
    return true;
  }

  /** The whole input has one encoding, so a later document that names another may be misread. */
  private checkEncoding(label: string | undefined, start: number, end: number): void {
    const encoding = label === undefined ? undefined : encodingOf(label);
    if (this.isFirst) this.firstEncoding = encoding;
    if (label === undefined || (encoding ?? 'UTF-8') === (this.firstEncoding ?? 'UTF-8')) return;
    const problem = `this document says ${label}, unlike the first`;
    this.report(fault('input/encoding', { problem, encoding: this.firstEncoding ?? 'UTF-8' }, start, end));
  }
}
