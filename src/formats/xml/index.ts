import { isBeyondRepair } from '../../diagnostics/fault.js';
import { quote, shorten } from '../../diagnostics/wording.js';
import type { Format, FormatSetup, FoundRecord } from '../format.js';
import { Binding, type Spots } from '../binding.js';
import type { RecordType } from '../../model/model.js';
import type { OutlineKey } from '../outline.js';
import { XmlBinder } from './bind/binder.js';
import { XmlDocument } from './document/document.js';
import type { Element } from './document/element.js';
import { Names } from './names.js';
import { describeMarkup } from './tokens/sections.js';
import { Tokenizer } from './tokens/tokenizer.js';
import { Rewind } from './tokens/tokens.js';

/** Throws if a type cannot be read from XML, where only a plan can tell what is a list or a number. */
export function checkXmlTypes(types: readonly RecordType[]): void {
  const type = types.find(({ xml, planAdvice }) => xml && planAdvice);
  if (type)
    throw new TypeError(`type ${quote(type.name)}: to read XML, the schema must tell its shape; ${type.planAdvice}`);
}

export class XmlFormat implements Format<Element> {
  private readonly setup: FormatSetup;
  private readonly document: XmlDocument;
  private readonly tokenizer: Tokenizer;
  private readonly binder: XmlBinder;
  /** Binds a record a second time, in silence, to find its spots. */
  private readonly tracer: XmlBinder;

  constructor(setup: FormatSetup) {
    checkXmlTypes(setup.types);
    const names = new Names();
    this.setup = setup;
    this.document = new XmlDocument(setup, names);
    this.tokenizer = new Tokenizer(setup.buffer, setup.start, names, this.document, setup.fastLane);
    this.binder = new XmlBinder(setup, setup.binding);
    this.tracer = new XmlBinder(setup, new Binding('never'));
  }

  get settled(): number {
    return this.document.record?.root.start ?? this.tokenizer.done;
  }

  step(): boolean {
    try {
      return this.advance();
    } catch (error) {
      if (!(error instanceof Rewind)) throw error;
      this.tokenizer.seek(error.position);
      return true;
    }
  }

  bind({ type, content, faults }: FoundRecord<Element>): unknown {
    this.setup.binding.begin(type, faults);
    return this.binder.bind(content, type.plan);
  }

  spots({ type, content }: FoundRecord<Element>): Spots {
    const spots: Spots = new Map();
    this.tracer.spots = spots;
    this.tracer.bind(content, type.plan);
    return spots;
  }

  selector(path: readonly OutlineKey[]): string {
    return path.map((key) => `/${typeof key === 'string' ? key : '*'}`).join('');
  }

  private advance(): boolean {
    const { buffer, limits } = this.setup;
    const tokenizer = this.tokenizer;
    if (!this.document.probes.step()) return false;
    // Nothing is looked at past the limit, so that reaching it does not depend on how much text has come.
    const horizon = this.settled + limits.recordSize + 1;
    if (tokenizer.stop >= horizon) {
      if (!tokenizer.abandonTag(false)) this.refuseSize(horizon);
    } else if (tokenizer.stop < buffer.end) {
      tokenizer.read(Math.min(horizon, buffer.pieceAt(tokenizer.stop).end));
    } else if (!buffer.closed) {
      return false;
    } else if (!tokenizer.abandonTag(true)) {
      this.finish();
      return false;
    }
    return true;
  }

  private refuseSize(horizon: number): never {
    const { record } = this.document;
    if (record) this.document.guessEnd(record, 'recordSize', horizon);
    return this.setup.findings.refuseSize(
      record ? `this ${record.type.name}` : 'the text or markup here',
      this.settled,
    );
  }

  private finish(): void {
    const { buffer, findings } = this.setup;
    const { record, innermost, prolog } = this.document;
    const start = this.tokenizer.done;
    // A fault in the record may be why it never ends.
    for (const found of record?.faults.filter(isBeyondRepair) ?? []) findings.report(found);
    // Text that is cut off inside an element may end in half a reference, so it is not read.
    const inMarkup = innermost
      ? buffer.slice(start, Math.min(start + 1, buffer.end)) === '<'
      : !this.tokenizer.finish();
    if (inMarkup) {
      const head = buffer.slice(start, Math.min(start + 9, buffer.end));
      findings.refuseTruncated(describeMarkup(head), { start, end: start + head.length });
    }
    if (innermost) findings.refuseTruncated(`<${shorten(innermost.written)}>`, record?.current);
    if (!prolog.sawRoot) findings.refuseTruncated('the prolog, before any element');
  }
}
