/** Answers the kernel during a scan: it numbers names, and adds the text that the document type stands for. */
import { utf8Length } from '../../../input/strings.js';
import { ADDED_UNITS, MOST_NAMES } from '../../kernel/memory-map.js';
import { HAS_NAMESPACES, HAS_RULES, NAME_SHIFT, OFFSET, TEXT, TEXT_END, TOKEN } from '../../token.js';
import type { XmlDocument } from '../document/document.js';
import type { AttributeRule } from '../dtd/dtd.js';
import { isName, nameFor, type Names } from '../names.js';
import { isPlainEntity } from '../tokens/references.js';
import type { XmlClient, XmlKernel } from './xml-kernel.js';

const LOOSE_SPACES = /^ | $| {2}/;

/** Text that was added in a scan. It is charged only once its token has been taken, as the careful lane would. */
interface Charge {
  readonly length: number;
  readonly start: number;
  readonly end: number;
}

export class DtdClient implements XmlClient {
  readonly names: Names;
  private readonly kernel: XmlKernel;
  private readonly document: XmlDocument;
  private charges: Charge[] = [];
  private charged = 0;
  /** The sum of the charges. */
  private added = 0;

  constructor(kernel: XmlKernel, document: XmlDocument) {
    this.kernel = kernel;
    this.document = document;
    this.names = document.names;
  }

  beginScan(): void {
    if (this.charges.length > 0) this.charges = [];
    this.charged = this.added = 0;
  }

  /** Accounts for what was added before a position. */
  chargeBefore(position: number): void {
    const { charges } = this;
    for (; this.charged < charges.length && charges[this.charged].start < position; this.charged++) {
      this.document.entities.charge(charges[this.charged].length, charges[this.charged]);
    }
  }

  headOf(written: string): number {
    if (!isName(written)) return 0;
    const { number, involvesNamespaces } = nameFor(this.names, written);
    const flags =
      (involvesNamespaces ? HAS_NAMESPACES : 0) | (this.document.cursor.syntax.rules.has(written) ? HAS_RULES : 0);
    return number < MOST_NAMES ? (number << NAME_SHIFT) | flags : 0;
  }

  expandEntity(head: number, at: number, inAttribute: boolean): boolean {
    const { written } = this.names.byNumber[head >> NAME_SHIFT];
    const entity = this.document.entities.get(written);
    if (!entity || !isPlainEntity(entity, inAttribute)) return false;
    const start = this.kernel.positionOf(at);
    return this.addText(entity.text, { length: entity.text.length, start, end: start + utf8Length(written) + 2 });
  }

  applyRules(token: number, tapeEnd: number, tagEnd: number): boolean {
    const { kernel } = this;
    const element = token >> 2;
    const start = kernel.start + kernel.words[element + OFFSET];
    for (const [name, rule] of this.document.cursor.syntax.rules.get(this.nameAt(element)) ?? []) {
      let attribute = element + TOKEN;
      while (attribute < tapeEnd >> 2 && this.nameAt(attribute) !== name) attribute += TOKEN;
      const isDone =
        attribute < tapeEnd >> 2
          ? !rule.tokenized ||
            !LOOSE_SPACES.test(kernel.text(kernel.words[attribute + TEXT], kernel.words[attribute + TEXT_END]))
          : this.addDefault(token, name, rule, start, kernel.positionOf(tagEnd));
      if (!isDone) return false;
    }
    return true;
  }

  private nameAt(token: number): string {
    return this.names.byNumber[this.kernel.words[token] >> NAME_SHIFT].written;
  }

  private addDefault(token: number, name: string, { fallback }: AttributeRule, start: number, end: number): boolean {
    if (fallback === undefined) return true;
    const head = this.headOf(name);
    return (
      head !== 0 &&
      this.addText(fallback, { length: name.length + fallback.length, start, end }) &&
      this.kernel.exports.addDefault(token, head, fallback.length) !== 0
    );
  }

  /** Near a limit it adds nothing, so that the careful lane says where that is reached. */
  private addText(text: string, charge: Charge): boolean {
    const added = this.added + charge.length;
    if (added > ADDED_UNITS || !this.document.entities.canAfford(added, charge.start) || !text.isWellFormed())
      return false;
    this.added = added;
    this.charges.push(charge);
    const { units, exports } = this.kernel;
    const at = exports.addText(text.length) >> 1;
    for (let index = 0; index < text.length; index++) units[at + index] = text.charCodeAt(index);
    return true;
  }
}
