/** A JSON text sequence (RFC 7464): each text is a document of its own, so that a fault costs no more than its text. */
import type { FormatSetup } from '../../format.js';
import { RECORD_SEPARATOR } from '../tokens/lexer.js';
import { JsonDocument } from './document.js';
import type { Lanes } from './lanes.js';

export class Sequence {
  private readonly setup: FormatSetup;
  private readonly lanes: Lanes;
  private document: JsonDocument;
  /** The text being read goes on at least to here. */
  private searched: number;

  constructor(setup: FormatSetup, lanes: Lanes) {
    this.setup = setup;
    this.lanes = lanes;
    this.searched = setup.start;
    this.document = this.documentAt(setup.start);
  }

  get doneUntil(): number {
    return this.document.doneUntil;
  }

  step(): boolean {
    const { buffer, findings } = this.setup;
    while (!findings.isFull) {
      this.searched = buffer.find(RECORD_SEPARATOR, this.searched, buffer.end);
      if (!this.document.hasEnded && this.document.step()) return true;
      if (!this.document.hasEnded || this.searched === buffer.end) return false;
      this.lanes.containers.startText();
      this.document = this.documentAt(++this.searched);
    }
    return true;
  }

  private documentAt(start: number): JsonDocument {
    const { buffer } = this.setup;
    const end = (): number | undefined => (this.searched < buffer.end || buffer.closed ? this.searched : undefined);
    return new JsonDocument(this.setup, this.lanes, { kind: 'text', start, end });
  }
}
