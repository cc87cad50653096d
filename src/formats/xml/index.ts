/** XML, as the engine sees a format. */
import { isBeyondRepair } from '../../diagnostics/fault.js';
import { quote, shorten } from '../../diagnostics/wording.js';
import { utf8Length } from '../../input/strings.js';
import type { RecordType } from '../../model/model.js';
import type { FoundRecord } from '../findings.js';
import type { Format, FormatSetup } from '../format.js';
import { refuseSize } from '../limits.js';
import type { OutlineKey } from '../outline.js';
import type { SpotTree } from '../spots.js';
import { XmlValues } from './bind/xml-values.js';
import { XmlDocument } from './document/document.js';
import { createFastLane } from './fast-lane/fast-lane.js';
import { describeMarkup } from './tokens/sections.js';
import { Tokenizer } from './tokens/tokenizer.js';
import type { XmlTape } from './xml-tape.js';

const LESS = 60;
/** The most bytes that one step reads. */
const STEP = 128 * 1024;

/** Throws if a type cannot be read from XML, where only a plan can tell what is a list or a number. */
export function checkXmlTypes(types: readonly RecordType[]): void {
  const type = types.find(({ xml, planAdvice }) => xml && planAdvice);
  if (type)
    throw new TypeError(`type ${quote(type.name)}: to read XML, the schema must tell its shape; ${type.planAdvice}`);
}

export class XmlFormat implements Format<XmlTape> {
  readonly name = 'xml';
  private readonly setup: FormatSetup;
  private readonly document: XmlDocument;
  private readonly tokenizer: Tokenizer;
  private readonly values: XmlValues;
  /** Whether the tokenizer knows that nothing will come past where it has looked. */
  private isFinal = false;

  constructor(setup: FormatSetup) {
    checkXmlTypes(setup.types);
    const document = (this.document = new XmlDocument(setup));
    this.setup = setup;
    this.tokenizer = new Tokenizer(
      setup.buffer,
      setup.start,
      document.names,
      document,
      createFastLane(setup, document),
    );
    this.values = new XmlValues(setup);
  }

  get doneUntil(): number {
    return this.document.record?.start.tag.start ?? this.tokenizer.done;
  }

  step(): boolean {
    const { document } = this;
    if (!document.record?.isWriting && !document.around?.isRecording) document.names.renewIfFull();
    const more = this.advance();
    if (document.readAgainFrom === undefined) return more;
    this.tokenizer.seek(document.readAgainFrom);
    document.readAgainFrom = undefined;
    return true;
  }

  bind(record: FoundRecord<XmlTape>): unknown {
    return this.values.bind(record);
  }

  findSpots(record: FoundRecord<XmlTape>, wanted: SpotTree): void {
    this.values.findSpots(record, wanted);
  }

  writtenField(record: FoundRecord<XmlTape>, key: string): string | undefined {
    return this.values.writtenField(record, key);
  }

  selector(path: readonly OutlineKey[]): string {
    return path.map((key) => `/${typeof key === 'string' ? key : '*'}`).join('');
  }

  private advance(): boolean {
    const { buffer, limits } = this.setup;
    const tokenizer = this.tokenizer;
    if (!this.document.probes.step()) return false;
    // Nothing is looked at past the limit, so that reaching it does not depend on how much has come.
    const horizon = this.doneUntil + limits.recordSize + 1;
    const isAtStop = tokenizer.stop >= horizon || (tokenizer.stop === buffer.end && buffer.closed);
    if (isAtStop && this.isFinal) return tokenizer.stop >= horizon ? this.atHorizon(horizon) : this.atEnd();
    if (!isAtStop && tokenizer.stop === buffer.end) return false;
    const stop = isAtStop ? tokenizer.stop : Math.min(horizon, buffer.end, tokenizer.stop + STEP);
    this.isFinal = isAtStop;
    tokenizer.read(stop, isAtStop);
    return true;
  }

  private atHorizon(horizon: number): boolean {
    const { record } = this.document;
    if (this.tokenizer.abandonTag(false) || this.abandonSection()) return true;
    if (record && this.document.guessEnd(record, 'recordSize', horizon)) return true;
    const what = record ? `this ${record.start.type.name}` : 'the text or markup here';
    return refuseSize(this.setup.limits, what, this.doneUntil);
  }

  /** For when no more may be read. Tells whether there is now something to read again. */
  private abandonSection(): boolean {
    const { done: start, stop: end, isInSection } = this.tokenizer;
    return isInSection && this.document.isCutIn({ start, end, isClosed: false });
  }

  private atEnd(): boolean {
    if (this.tokenizer.abandonTag(true) || this.abandonSection()) return true;
    const { buffer, findings } = this.setup;
    const { record, innermost, cursor } = this.document;
    const start = this.tokenizer.done;
    // A fault in the record may be why it never ends.
    for (const found of record?.faults.filter(isBeyondRepair) ?? []) findings.report(found);
    // Text that is cut off inside an element may end in half a reference, so it is not read.
    const inMarkup = innermost === undefined ? !this.tokenizer.finish() : buffer.byteAt(start) === LESS;
    if (inMarkup) {
      const head = buffer.text(start, Math.min(start + 27, buffer.end)).slice(0, 9);
      findings.refuseTruncated(describeMarkup(head), { start, end: Math.min(start + utf8Length(head), buffer.end) });
    }
    if (innermost !== undefined) findings.refuseTruncated(`<${shorten(innermost)}>`, record?.current);
    if (!cursor.syntax.prolog.sawRoot) findings.refuseTruncated('the prolog, before any element');
    return false;
  }
}
