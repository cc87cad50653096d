/** The way from unpacked bytes to findings: it decodes them, finds their format, and drives that. */
import { restoreCursor } from '../checkpoint/forms/cursor-form.js';
import type { Jump } from '../checkpoint/seek.js';
import { recallsKeys, Stretch } from '../checkpoint/stretch.js';
import type { Code } from '../diagnostics/catalogue/index.js';
import { fault, faultAt, Halt, type Fault } from '../diagnostics/fault.js';
import { Binding } from '../formats/binding.js';
import { createCursor, type Cursor } from '../formats/cursor.js';
import { Findings } from '../formats/findings.js';
import type { Format, FormatSetup } from '../formats/format.js';
import { JsonFormat } from '../formats/json/index.js';
import { XmlFormat } from '../formats/xml/index.js';
import { ByteBuffer } from '../input/byte-buffer.js';
import { Decoder } from '../input/decoder.js';
import { isSpace } from '../input/strings.js';
import type { FormatName } from '../model/model.js';
import { detectFormat, formatByName, LOOK_AHEAD } from './detect-format.js';
import type { Settings } from './settings.js';
import { unusedSelectors } from './unmatched-paths.js';

/** A short head is looked at after each chunk; a longer one only when a line has ended. This many bytes hold it. */
const SHORT_HEAD = 4096;

/** Where a checkpoint is still to come, these show that the input has changed. */
const LACKS_RECORDS: readonly Code[] = ['input/empty', 'input/unknown-format', 'input/truncated'];

/** What bytes were made from. Those of a string are UTF-8, whatever they are labelled. */
export type ChunkKind = 'bytes' | 'text' | 'gzip';

export class Scanner {
  readonly buffer = new ByteBuffer();
  readonly binding: Binding;
  readonly cursor: Cursor;
  readonly findings: Findings;
  readonly stretch: Stretch;
  format: Format | undefined = undefined;
  private readonly settings: Settings;
  private decoder: Decoder | undefined;
  /** The first character that is not white space, or how far there is none. */
  private start = 0;
  /** How far the bytes went when the format was last looked for. */
  private looked = 0;
  private isGzip = false;
  private isHalted = false;

  constructor(settings: Settings) {
    const { from, types, limits } = settings;
    this.settings = settings;
    this.binding = new Binding(settings.policy);
    this.cursor =
      from && !recallsKeys(settings) ? restoreCursor(from.cursor, from.location, settings) : createCursor(types.length);
    this.stretch = new Stretch(settings, this.buffer, this.cursor);
    this.findings = new Findings(this.buffer, this.cursor, limits, this.stretch);
  }

  /** For a source whose start is left out. Call it before any bytes are written. */
  jump({ position, isProven, head }: Jump): void {
    this.decoder = Decoder.resume(this.buffer, position, isProven);
    this.stretch.head = head;
  }

  write(bytes: Uint8Array, kind: ChunkKind, last: boolean): void {
    this.isGzip ||= kind === 'gzip';
    this.decoder ??= new Decoder(this.buffer, kind === 'text' ? 'utf-8' : this.settings.encoding);
    this.buffer.closed = last;
    try {
      this.decoder.write(bytes, last);
      this.stretch.head.note(this.buffer);
    } catch (error) {
      this.halt(error);
    }
  }

  /** Adds a bounded amount to the findings, and tells whether there may be more to find without more bytes. */
  step(): boolean {
    const { format, buffer, cursor } = this;
    if (this.isHalted) return false;
    try {
      if (!format)
        return this.stretch.confirmHead() && (cursor.format ? this.skipToCursor(cursor.format) : this.findFormat());
      const more = format.step();
      this.findings.reportDecodingFaults(more || !buffer.closed ? format.doneUntil : buffer.end);
      this.findings.companion?.moveTo(format.doneUntil);
      return more;
    } catch (error) {
      return this.halt(this.earliest(error));
    }
  }

  /** For when all that was found has been delivered. */
  release(): void {
    this.findings.release(this.format?.doneUntil ?? this.start);
  }

  /** Points a fault of the source, rather than of its text, at where the text stops. */
  atEnd(found: Fault): Fault {
    const { buffer, cursor, findings } = this;
    // The lines before the cursor that a read goes on from are not counted.
    const location = buffer.end < cursor.location.offset ? cursor.location : findings.locator.locate(buffer.end);
    return { place: { location }, ...found };
  }

  /** A parent may have outgrown its limit before, which is noticed only now and then. */
  private earliest(error: unknown): unknown {
    try {
      if (!(error instanceof Halt)) return error;
      // A cut is blamed on what is open, which may have started long before.
      const { code, start } = error.fault;
      this.findings.companion?.moveTo(code === 'input/truncated' && this.format ? this.format.doneUntil : start);
      return error;
    } catch (earlier) {
      return earlier;
    }
  }

  /** A fatal fault is the last finding. */
  private halt(error: unknown): false {
    if (!(error instanceof Halt)) throw error;
    this.isHalted = true;
    if (error.fault.place && this.format) this.findings.reportDecodingFaults(this.format.doneUntil);
    const shortfall = LACKS_RECORDS.includes(error.fault.code) && this.stretch.shortfall;
    this.findings.giveUp();
    this.findings.report(shortfall || error.fault);
    return false;
  }

  /** What comes before the cursor is only decoded. */
  private skipToCursor(format: FormatName): boolean {
    const { offset } = this.cursor.location;
    this.findings.skipBefore(offset);
    if (this.buffer.end < offset) return false;
    this.findings.addCopyIfDue(offset);
    return this.begin(format, offset);
  }

  private findFormat(): boolean {
    const { buffer, findings, cursor } = this;
    const { format: given, source } = this.settings;
    let start = Math.max(this.start, buffer.origin);
    while (isSpace(buffer.byteAt(start))) start++;
    this.start = start;
    if (start === buffer.end) {
      if (!buffer.closed) return false;
      const empty = faultAt('input/empty', {}, cursor.location);
      if ((given ?? formatByName(source)) !== 'ndjson') throw new Halt(empty);
      findings.report({ ...empty, severity: 'warning' });
      return false;
    }
    const format = this.detect(start);
    if (!format) return false;
    const parameters = { format, encoding: this.decoder?.encoding ?? buffer.encoding, gzip: this.isGzip };
    findings.report({ ...fault('input/format', parameters, 0, 0), place: { location: cursor.location } });
    for (const found of unusedSelectors(this.settings.types, format, cursor.location)) findings.report(found);
    return this.begin(format, start);
  }

  /** As a rule the first bytes tell, and the rest need not be decoded. */
  private detect(start: number): FormatName | undefined {
    const { buffer } = this;
    const { format: given, source } = this.settings;
    const from = Math.max(start, this.looked - 2);
    const isLong = buffer.end - start >= LOOK_AHEAD;
    this.looked = buffer.end;
    const mayTell = from - start < SHORT_HEAD || isLong || buffer.findLineEnd(from, buffer.end) < buffer.end;
    if (!mayTell && !buffer.closed) return undefined;
    const detectIn = (length: number): FormatName | undefined => {
      const end = buffer.boundary(Math.min(buffer.end, start + length));
      return detectFormat(
        buffer.text(start, end),
        end - start >= LOOK_AHEAD || (buffer.closed && end === buffer.end),
        given,
        source,
        start,
      );
    };
    return detectIn(SHORT_HEAD) ?? (buffer.end - start > SHORT_HEAD ? detectIn(LOOK_AHEAD) : undefined);
  }

  private begin(format: FormatName, start: number): true {
    const { binding, buffer, cursor, findings, settings } = this;
    const { types, limits, fastLane, trim, namespaces, entities, dtd, notation } = settings;
    const setup: FormatSetup = {
      types,
      limits,
      fastLane,
      trim,
      namespaces,
      entities,
      dtd,
      notation,
      buffer,
      cursor,
      start,
      findings,
      binding,
    };
    cursor.format = format;
    this.format = format === 'xml' ? new XmlFormat(setup) : new JsonFormat(setup, format);
    return true;
  }
}
