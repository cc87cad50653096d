/** What is worth saying of an XML value that has been bound: what was dropped, guessed, joined or rounded. */
import { nearest } from '../../../diagnostics/wording.js';
import type { ByteBuffer } from '../../../input/byte-buffer.js';
import { isBlank } from '../../../input/strings.js';
import type { Notation } from '../../../model/notation/notation.js';
import type { Plan } from '../../../model/plans/plan.js';
import type { Keys } from '../../../model/pointer.js';
import { convertText } from '../../../model/scalars.js';
import type { Binding } from '../../binding.js';
import { NONE, type XmlTape } from '../xml-tape.js';
import { isSchemaHint } from './schema-instance.js';
import { XmlSpots } from './xml-spots.js';

/** Whether there is nothing but tags and white space in it. */
function isHollow(tape: XmlTape, source: number): boolean {
  if (!tape.isElement(source) || tape.hasText(source)) return false;
  for (let member = tape.firstMember(source); member !== NONE; member = tape.nextMember(member))
    if (!isHollow(tape, member)) return false;
  return true;
}

/** Whether an element's text is that of several elements run together, with none of its own to part them. */
function isJoined(tape: XmlTape, element: number, leaveOut?: (child: number) => boolean): boolean {
  if (tape.hasText(element)) return false;
  let only = NONE;
  for (let child = tape.firstChild(element); child !== NONE; child = tape.nextMember(child)) {
    if (leaveOut?.(child) || !(tape.hasText(child) || !isBlank(tape.allText(child)))) continue;
    if (only !== NONE) return true;
    only = child;
  }
  return only !== NONE && isJoined(tape, only);
}

/** Each remark is about the part being bound. A source is the token of an attribute or an element. */
export class Remarks {
  private readonly buffer: ByteBuffer;
  private readonly binding: Binding;
  private readonly notation: Notation;

  constructor(buffer: ByteBuffer, binding: Binding, notation: Notation) {
    this.notation = notation;
    this.buffer = buffer;
    this.binding = binding;
  }

  /** For a scalar that was made from `text`. */
  lostDigits(tape: XmlTape, source: number, text: string, value: unknown, plan: Plan): void {
    // What a function of the user's is given as text must end as a number all the same.
    const read = plan.asWritten && typeof value === 'string' ? convertText(plan, text, this.notation) : value;
    if (typeof read !== 'number') return;
    const written = text.trim();
    this.binding.noteLoss(written, this.notation.plainNumber(written), read, () => this.spots(tape).text(source, true));
  }

  /** For a string that has all of an element's text, but for that of the children to leave out. */
  joinedText(tape: XmlTape, element: number, leaveOut?: (child: number) => boolean): void {
    const code = 'model/joined-text';
    if (!this.binding.mayMention(code) || !isJoined(tape, element, leaveOut) || !this.binding.shouldMention(code))
      return;
    this.binding.report(code, { text: tape.allText(element, leaveOut) }, this.spots(tape).name(element));
  }

  /** For an element with text beside its children that has no schema. `keysTo` gives the way to it. */
  mixedContent(tape: XmlTape, element: number, keysTo: (withIndexes: boolean) => Keys): void {
    const code = 'model/mixed-content';
    if (!this.binding.mayMention(code) || !this.binding.shouldMention(code, keysTo(false))) return;
    this.binding.report(code, {}, this.spots(tape).name(element), undefined, keysTo(true));
  }

  guessedWrapper(tape: XmlTape, element: number): void {
    if (!this.binding.shouldMention('model/guessed-wrapper')) return;
    const child = tape.firstChild(element);
    const names = {
      wrapper: tape.nameOf(element).written,
      item: child === NONE ? undefined : tape.nameOf(child).written,
    };
    this.binding.report('model/guessed-wrapper', names, this.spots(tape).name(element));
  }

  repeated(tape: XmlTape, sources: readonly number[]): void {
    const written = sources.map((source) => tape.allText(source));
    this.binding.report('model/repeated-field', {}, this.spots(tape).name(sources[1]), written);
  }

  /** For a member that is dropped, as no field of `plan` has its name. */
  unknown(tape: XmlTape, key: string, source: number, plan: Plan, known: Iterable<string>): void {
    if ((this.binding.isInParent && isHollow(tape, source)) || !this.binding.shouldMentionUnknown(plan, key)) return;
    const names = [...known];
    const { prefix, local } = tape.nameOf(source);
    const isPrefixed = prefix !== '' && key.includes(':') && names.includes(local);
    const hint = isPrefixed ? { prefixed: key } : { nearest: nearest(key, names) };
    const isOuter = this.binding.isShadowed('xml', [key]);
    this.binding.report('model/unknown-field', isOuter ? { isOuter } : hint, this.spots(tape).name(source), undefined, [
      key,
    ]);
  }

  /** For an element whose value has no place for attributes. */
  droppedAttributes(tape: XmlTape, element: number, plan: Plan): void {
    for (const attribute of tape.attributesOf(element)) {
      if (!isSchemaHint(tape, attribute)) this.unknown(tape, tape.nameOf(attribute).attributeKey, attribute, plan, []);
    }
  }

  private spots(tape: XmlTape): XmlSpots {
    return new XmlSpots(this.buffer, tape);
  }
}
