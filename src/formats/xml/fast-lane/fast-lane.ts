/**
 * XML's fast lane. The kernel writes the tape of a window, and this walks it at the cursor. An element that is whole there
 * becomes a record, a part of one, or a count in the outline, in one step. The few that are not, at the edges of the
 * window or around records, go to the document tag by tag, as they would from the careful lane.
 */
import type { RecordType } from '../../../model/model.js';
import { cutAt } from '../../cuts.js';
import type { Siblings } from '../../findings.js';
import type { FormatSetup } from '../../format.js';
import { takeRun } from '../../kernel/run.js';
import { kernelFor } from '../../kernel/shared-kernel.js';
import { IN_DOUBT, NEEDS_MORE, PAUSED } from '../../kernel/memory-map.js';
import { Window, type Next } from '../../kernel/window.js';
import { countChild, type Outline } from '../../outline.js';
import { NOT_FOLLOWED } from '../../surroundings/holdings.js';
import type { TapeWriter } from '../../tape-writer.js';
import { after, isWhole, kindOf, textAfter, textBefore } from '../../tape.js';
import { CLOSE, IS_UNPAIRED, LEAF, LEFT_OPEN, NAME_SHIFT, SPAN, TEXT, TEXT_END, TOKEN } from '../../token.js';
import type { XmlDocument } from '../document/document.js';
import type { OpenRecord } from '../document/open-record.js';
import { leafContentEnd, leafEnd, tagEnd } from '../spans.js';
import type { FastLane } from '../tokens/tokenizer.js';
import { XmlTape, type ScopeChange } from '../xml-tape.js';
import { DtdClient } from './dtd-client.js';
import { Scanned } from './scanned.js';
import { TagScopes } from './tag-scopes.js';
import { xmlKernel, type XmlKernel } from './xml-kernel.js';

/** In the place of a token: the walk has ended before the tape has. */
const STOPPED = -1;

export function createFastLane(setup: FormatSetup, document: XmlDocument): FastLane | undefined {
  const kernel = kernelFor(setup, xmlKernel);
  return kernel && new XmlFastLane(setup, document, kernel);
}

class XmlFastLane implements FastLane {
  reached = 0;
  private readonly setup: FormatSetup;
  private readonly document: XmlDocument;
  private readonly kernel: XmlKernel;
  private readonly client: DtdClient;
  private readonly window: Window;
  private readonly scopes = new TagScopes();
  /** Why the scan, or the walk, has ended. */
  private status = PAUSED;
  /** How much of the kernel's text has been dealt with. */
  private textDone = 0;
  /** How many elements the kernel has counted as open, at the token being taken. */
  private depth = 0;

  constructor(setup: FormatSetup, document: XmlDocument, kernel: XmlKernel) {
    this.setup = setup;
    this.document = document;
    this.kernel = kernel;
    this.client = new DtdClient(kernel, document);
    this.window = new Window(setup.buffer);
  }

  read(from: number, stop: number, isFinal: boolean): Next {
    const { document, kernel, window, client } = this;
    const { buffer, findings, limits } = this.setup;
    window.open(from, stop);
    client.beginScan();
    const deepest = Math.min(limits.depth, 2 ** 30);
    this.status = kernel.scan(client, buffer, from, window.end, ({ scan }) =>
      scan(window.end - from, document.depth, deepest),
    );
    this.reached = kernel.reached;
    this.textDone = 0;
    this.depth = document.depth;
    findings.locator.counter = kernel;
    try {
      this.walk(new Scanned(kernel, findings.keep(kernel.tokens), buffer, document.names.byNumber, this.scopes));
      client.chargeBefore(this.reached);
      findings.locator.moveTo(this.reached);
    } finally {
      findings.locator.counter = undefined;
    }
    return window.close(this.status, this.reached, isFinal);
  }

  private walk(scanned: Scanned): void {
    const { tokens } = scanned;
    let token = 0;
    while (token !== STOPPED && token < tokens.length) token = this.take(scanned, token);
    if (token !== STOPPED) this.passText(this.kernel.textLength);
  }

  /** Gives the next token to take. */
  private take(scanned: Scanned, token: number): number {
    const { document } = this;
    const { record } = document;
    const { tokens } = scanned;
    if (record || document.around?.isRecording) this.passText(textBefore(tokens, token));
    if (kindOf(tokens, token) === CLOSE) return this.takeEndTag(scanned, token);
    if (!record && !document.cursor.level && this.changesDocumentType())
      return this.stop(scanned.startOf(token), IN_DOUBT);
    if (scanned.lookAt(token, document.scope) && !this.mayBorderDocument(scanned, token)) {
      if (isWhole(tokens, token)) {
        const next = record ? this.takePart(scanned, token, record) : this.takeWhole(scanned, token);
        if (next !== undefined) return next;
      } else if (!record && this.isCutByWindow(tokens, token) && document.selection.typeOf(scanned)) {
        // The next window will most likely hold all of this record.
        return this.stop(scanned.startOf(token), NEEDS_MORE);
      }
    }
    return this.takeStartTag(scanned, token);
  }

  /** For an element that is not whole. A window that starts with it is too small for it. */
  private isCutByWindow(tokens: Int32Array, element: number): boolean {
    return element > 0 && this.status === NEEDS_MORE && tokens[element + SPAN] !== LEFT_OPEN;
  }

  /** Outside the records. Gives the next token, or undefined if the element must be taken tag by tag. */
  private takeWhole(scanned: Scanned, element: number): number | undefined {
    const { document } = this;
    const { cursor, selection, around } = document;
    const { findings, limits } = this.setup;
    const start = scanned.startOf(element);
    const type = selection.typeOf(scanned);
    if (type ? type.isParent || cutAt(cursor.cuts, start) : this.mayHoldRecords(scanned, element)) return undefined;
    // A window may reach just past the limit, and an outer value of that size is for the document to refuse.
    if (!type && around && scanned.endOf(element) - start > limits.recordSize) return undefined;
    const scopes = scanned.scopesIn(element, document.scope);
    if (!scopes) return undefined;
    if (!cursor.level) document.startRoot(start, tagEnd(this.setup.buffer, start));
    if (type) return this.takeRecord(scanned, element, type, scopes);
    const outline = findings.skip(scanned.name.written, start);
    if (outline) this.countChildren(scanned, element, outline);
    if (around?.isRecording) around.addWhole(start, scopes, this.copier(scanned, element));
    const followed = around?.follow(scanned, undefined) ?? NOT_FOLLOWED;
    if (followed !== NOT_FOLLOWED) around?.takeValues(followed, scanned.tapeOf(element, document.scope, scopes), start);
    return after(scanned.tokens, element);
  }

  private takeRecord(scanned: Scanned, element: number, type: RecordType, scopes: readonly ScopeChange[]): number {
    const { cursor, selection, around, scope } = this.document;
    const { findings } = this.setup;
    const { written } = scanned.name;
    const start = scanned.startOf(element);
    const end = scanned.endOf(element);
    const tape = scanned.tapeOf(element, scope, scopes);
    const location = findings.reach(start);
    const followed = around?.follow(scanned, type) ?? NOT_FOLLOWED;
    around?.cutOut(type, start, false);
    if (around?.isInValue) around.addToValues(tape, start, end);
    around?.takeValues(followed, tape, end);
    const siblings = findings.addRecord(type, written, written, location, end, [], tape);
    const isCopyDue = findings.isCopyDue(end);
    const areAlike = cursor.level && selection.goesByNames && start >= cursor.cuts.furthest;
    const last =
      areAlike && !isCopyDue && followed === NOT_FOLLOWED && !around?.isInValue
        ? this.takeSiblings(scanned, element, siblings)
        : element;
    if (around?.isRecording) {
      around.endRecord(last === element ? end : scanned.endOf(last));
      this.textDone = textAfter(scanned.tokens, last);
    }
    if (isCopyDue) {
      this.client.chargeBefore(end);
      findings.addCopyIfDue(end);
    }
    return after(scanned.tokens, last);
  }

  /** Takes the records of the same name that follow one, and gives the last. */
  private takeSiblings(scanned: Scanned, first: number, siblings: Siblings): number {
    const { kernel } = this;
    const { tokens } = scanned;
    const { scope, around } = this.document;
    const keepsText = around?.isRecording;
    const ownScope = scanned.scope;
    function tapeOf(token: number, text: string, textStart: number): XmlTape | undefined {
      const before = token - TOKEN;
      if (keepsText && !kernel.isBlank(tokens[before + (kindOf(tokens, before) === LEAF ? TEXT_END : TEXT)], textStart))
        return undefined;
      const scopes = scanned.scopesIn(token, scope);
      if (!scopes || (scopes.length > 0 && scopes[0].token === 0 ? scopes[0].scope : scope) !== ownScope)
        return undefined;
      return new XmlTape(scanned, token, text, textStart, scope, scopes);
    }
    const run = { siblings, tokens, mask: -1 << NAME_SHIFT, name: scanned.nameOf(first).written, tapeOf };
    return takeRun(kernel, this.setup.findings, run, first);
  }

  /** Also if it or a child of it may show that its parent is never closed, which is for the document to judge. */
  private mayHoldRecords(scanned: Scanned, element: number): boolean {
    const { selection, cursor, levels } = this.document;
    const { tokens } = scanned;
    const { unclosed } = cursor.syntax.foresight;
    if (levels.mayBeNextParent(scanned.name) || (unclosed.size > 0 && unclosed.has(scanned.startOf(element))))
      return true;
    if (selection.askedFor && !scanned.mentions(element, selection.askedFor)) return false;
    if (selection.isOneTooDeep(scanned)) return true;
    if (kindOf(tokens, element) === LEAF) return false;
    let child = scanned.afterTag(element);
    if (kindOf(tokens, child) === CLOSE) return false;
    if (selection.inside(scanned).length > 0) return true;
    while (kindOf(tokens, child) !== CLOSE && !selection.asksFor(cursor.level, scanned.nameOf(child)))
      child = after(tokens, child);
    return kindOf(tokens, child) !== CLOSE;
  }

  private countChildren(scanned: Scanned, element: number, outline: Outline): void {
    const { tokens } = scanned;
    const { locator } = this.setup.findings;
    if (kindOf(tokens, element) === LEAF) return;
    for (let child = scanned.afterTag(element); kindOf(tokens, child) !== CLOSE; child = after(tokens, child)) {
      const inner = countChild(outline, scanned.nameOf(child).written, scanned.startOf(child), locator);
      if (inner) this.countChildren(scanned, child, inner);
    }
  }

  /** As `takeWhole`, in a record that was opened earlier. */
  private takePart(scanned: Scanned, element: number, record: OpenRecord): number | undefined {
    const { tokens } = scanned;
    const { cut } = record.start;
    const scopes = cut && scanned.endOf(element) > cut.at ? undefined : scanned.scopesIn(element, record.current.scope);
    if (!scopes) return undefined;
    this.document.noteChild(record, scanned, scanned.startOf(element));
    record.addWhole(scopes, this.copier(scanned, element));
    return after(tokens, element);
  }

  /** Gives a way to copy a whole element to a tape, and takes its text as dealt with. */
  private copier(scanned: Scanned, element: number): (writer: TapeWriter) => void {
    const { tokens } = scanned;
    const from = this.textDone;
    const to = (this.textDone = textAfter(tokens, element));
    return (writer) => writer.copy(scanned, element, after(tokens, element), this.kernel.text(from, to), from);
  }

  private takeStartTag(scanned: Scanned, element: number): number {
    const { document } = this;
    const { buffer } = this.setup;
    const { tokens } = scanned;
    const name = scanned.nameOf(element);
    const start = scanned.startOf(element);
    const end = tagEnd(buffer, start);
    this.client.chargeBefore(start);
    document.startTag(name, scanned.attributesOf(element), start, end, undefined);
    this.textDone = tokens[element + TEXT];
    if (document.isPaused) return this.stop(start, PAUSED);
    if (kindOf(tokens, element) !== LEAF) {
      this.depth++;
      return scanned.afterTag(element);
    }
    const last = leafEnd(buffer, start);
    this.passText(textAfter(tokens, element));
    this.client.chargeBefore(last);
    document.endTag(name.written, leafContentEnd(buffer, start, end), last);
    return element + TOKEN;
  }

  private takeEndTag(scanned: Scanned, token: number): number {
    const { document } = this;
    const end = scanned.endOf(token);
    this.client.chargeBefore(end);
    document.endTag(scanned.nameOf(token).written, scanned.startOf(token), end);
    if ((scanned.tokens[token] & IS_UNPAIRED) === 0) this.depth--;
    // After a fault the two may differ. The rest of the scan holds if the kernel was only stricter than it had to be.
    const isSound = document.depth === this.depth || (document.depth > 0 && document.depth < this.depth);
    return isSound && !document.isPaused ? token + TOKEN : this.stop(end, PAUSED);
  }

  /** Gives an open record, or else a parent, the text before the next token. */
  private passText(to: number): void {
    const { record, around } = this.document;
    const from = this.textDone;
    this.textDone = to;
    if (to <= from) return;
    if (record?.isWriting) record.text(this.kernel.text(from, to));
    else if (!record && around?.isRecording) around.text(this.kernel.text(from, to), this.kernel.start);
  }

  /** Whether an element may start or end a document among several, which is for the document to judge. */
  private mayBorderDocument(scanned: Scanned, element: number): boolean {
    const { nextDocument, depth, record } = this.document;
    const start = scanned.startOf(element);
    return nextDocument.isCutOff(start) || (depth > 0 && nextDocument.mayStartAt(scanned.name, start, record));
  }

  /** Whether a root here has another document type than the kernel has applied: none, or the DTD that is given. */
  private changesDocumentType(): boolean {
    const { prolog, entities, rules } = this.document.cursor.syntax;
    if (this.setup.dtd !== undefined) return prolog.sawRoot || !prolog.sawDoctype;
    return prolog.sawRoot && entities.declared.size + rules.size > 0;
  }

  private stop(position: number, status: number): number {
    this.reached = position;
    this.status = status;
    return STOPPED;
  }
}
