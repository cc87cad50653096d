import { fault, faultAt, Halt, type Fault } from '../diagnostics/fault.js';
import type { Format, FormatSetup } from '../formats/format.js';
import { Decoder } from '../input/decoder.js';
import { TextBuffer } from '../input/text-buffer.js';
import { JsonFormat } from '../formats/json/index.js';
import { LinesFormat } from '../formats/json/document/lines.js';
import type { Binding } from '../formats/binding.js';
import { Findings } from '../formats/findings.js';
import type { FormatName, RecordType } from '../model/model.js';
import { XmlFormat } from '../formats/xml/index.js';
import { detectFormat, formatByName, LOOK_AHEAD } from './detect-format.js';
import { DEFAULT_LIMITS, type ReadOptions } from '../api/options.js';

const FORMAT_CLASSES = { xml: XmlFormat, json: JsonFormat, ndjson: LinesFormat };
const NOT_SPACE = /[^ \t\r\n]/g;
/** A short head is looked at after each chunk; a longer one only when a line has ended. */
const SHORT_HEAD = 1024;

function defined<Value>(object: Readonly<Record<string, Value | undefined>> = {}): [string, Value][] {
  return Object.entries(object).filter((entry): entry is [string, Value] => entry[1] !== undefined);
}

/** The way from bytes to records and faults: it decodes, finds the format, and drives it. */
export class Scanner {
  readonly buffer = new TextBuffer();
  readonly findings: Findings;
  formatName: FormatName | undefined;
  format: Format | undefined;
  /** Whether the bytes come out of gzip. */
  gzip = false;
  private readonly setup: Omit<FormatSetup, 'start'>;
  private readonly options: ReadOptions;
  private readonly name: string;
  private decoder: Decoder | undefined;
  /** The first character that is not white space, or how far there is none. */
  private start = 0;
  /** How much text there was when the format was last looked for. */
  private looked = 0;
  private halted = false;

  constructor(types: readonly RecordType[], options: ReadOptions, name: string, binding: Binding) {
    const limits = { ...DEFAULT_LIMITS, ...Object.fromEntries(defined(options.limits)) };
    this.options = options;
    this.name = name;
    this.findings = new Findings(this.buffer, limits.recordSize);
    this.setup = {
      types,
      buffer: this.buffer,
      findings: this.findings,
      binding,
      limits,
      fastLane: options.fastLane ?? true,
      trim: options.trim ?? false,
      namespaces: new Map(defined(options.namespaces)),
      entities: new Map(defined(options.entities)),
    };
  }

  /** `isText` says that the bytes were made from a string, and so are UTF-8 whatever they are labelled. */
  write(bytes: Uint8Array, isText: boolean, last: boolean): void {
    this.decoder ??= new Decoder(this.buffer, isText ? 'utf-8' : this.options.encoding);
    this.buffer.returnBytes();
    this.buffer.closed = last;
    try {
      this.decoder.write(bytes, last);
    } catch (error) {
      this.halt(error);
    }
  }

  /** Adds a bounded amount to the findings, and tells whether there may be more to find without more bytes. */
  step(): boolean {
    if (this.halted) return false;
    try {
      if (!this.format) return this.begin();
      const more = this.format.step();
      this.findings.settle(more || !this.buffer.closed ? this.format.settled : this.buffer.end);
      return more;
    } catch (error) {
      return this.halt(error);
    }
  }

  /** For when all that was taken has been delivered. */
  release(): void {
    this.findings.release(this.format?.settled ?? this.start);
  }

  /** Points a fault of the source, rather than of its text, at where the text stops. */
  atEnd(found: Fault): Fault {
    return { ...found, place: { location: this.findings.locator.locate(this.buffer.end) } };
  }

  /** A fatal fault is the last finding. */
  private halt(error: unknown): false {
    if (!(error instanceof Halt)) throw error;
    this.halted = true;
    if (error.fault.place && this.format) this.findings.settle(this.format.settled);
    this.findings.report(error.fault);
    return false;
  }

  private begin(): boolean {
    const { buffer, findings } = this;
    const given = this.options.format;
    const start = (this.start = buffer.find(NOT_SPACE, this.start, buffer.end));
    if (start === buffer.end) {
      if (!buffer.closed) return false;
      const empty = faultAt('input/empty', {}, findings.outline.location);
      if ((given ?? formatByName(this.name)) !== 'ndjson') throw new Halt(empty);
      findings.report({ ...empty, severity: 'warning' });
      return false;
    }
    const end = Math.min(buffer.end, start + LOOK_AHEAD);
    const looked = Math.max(start, this.looked - 2);
    this.looked = end;
    const isNews = looked - start < SHORT_HEAD || end < buffer.end || /[\r\n]/.test(buffer.slice(looked, end));
    if (!isNews && !buffer.closed) return false;
    const format = detectFormat(buffer.slice(start, end), buffer.closed, given, this.name, start);
    if (!format) return false;

    const parameters = { format, encoding: this.decoder?.encoding ?? buffer.encoding, gzip: this.gzip };
    findings.report({ ...fault('input/format', parameters, 0, 0), place: { location: findings.outline.location } });
    this.formatName = format;
    this.format = new FORMAT_CLASSES[format]({ ...this.setup, start });
    return true;
  }
}
