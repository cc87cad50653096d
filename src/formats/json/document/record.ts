import type { Fault, Span } from '../../../diagnostics/fault.js';
import type { FormatSetup } from '../../format.js';
import { detach } from '../../../input/strings.js';
import { ValueReader } from '../tokens/careful-lane.js';
import { guessEnd, parsePlain } from '../fast-lane/fast-lane.js';

export interface RecordReading extends Span {
  /** Undefined if the text holds none, or has a fault beyond repair. */
  readonly value: unknown;
  readonly faults: Fault[];
}

/** A failure of JSON.parse costs more than the careful lane, so after several in a row the fast lane sits out some. */
const LONGEST_PAUSE = 64;

/** Reads the text of records: in the fast lane if that has no doubt, and else in the careful one. */
export class RecordReader {
  private readonly setup: FormatSetup;
  private pause = 0;
  private nextPause = 0;
  private doubted: Span | undefined;

  constructor(setup: FormatSetup) {
    this.setup = setup;
  }

  /** For a record whose end is known. */
  read(start: number, end: number): RecordReading {
    const { buffer, limits, findings } = this.setup;
    const isDoubted = start === this.doubted?.start && end === this.doubted.end;
    const plain = this.isOpen && !isDoubted ? this.readPlain(start, end) : undefined;
    if (plain) return plain;
    if (this.pause > 0 && !isDoubted) this.pause--;
    const { value, faults } = new ValueReader(buffer, { start, end }).read(limits, findings.depth);
    return { start, end, value, faults };
  }

  /** Reads a record that is clean, and whole in its piece before `stop`, without first framing it token by token. */
  readAhead(start: number, stop: number): RecordReading | undefined {
    if (!this.isOpen) return undefined;
    const piece = this.setup.buffer.pieceAt(start);
    const end = piece.start + guessEnd(piece.text, start - piece.start);
    return end > start && end < stop ? this.readPlain(start, end) : undefined;
  }

  private get isOpen(): boolean {
    return this.setup.fastLane && this.pause === 0;
  }

  private readPlain(start: number, end: number): RecordReading | undefined {
    const { buffer, limits, findings } = this.setup;
    const text = buffer.slice(start, end);
    // V8 holds on to text that JSON.parse has refused, and with a slice to its whole piece. So dirty input is copied.
    const value = parsePlain(this.doubted ? detach(text) : text, limits.depth - findings.depth);
    if (value !== undefined) {
      this.nextPause = 0;
      return { start, end, value, faults: [] };
    }
    this.doubted = { start, end };
    this.pause = this.nextPause;
    this.nextPause = Math.min(this.nextPause * 2 + 1, LONGEST_PAUSE);
    return undefined;
  }
}
