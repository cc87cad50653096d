/** Learns the shape of one type's records, in bounded memory. */
import { PLAIN, type Notation } from '../model/notation/notation.js';
import { parseBoolean } from '../model/scalars.js';
import { isObject } from '../model/schemas/subschemas.js';
import { areData } from './data-keys.js';
import { foldRecursion } from './recursion.js';
import { noteJsonScalar, noteXmlText, settleSpelt } from './scalar-kinds.js';
import { emptyShape, fieldOf, type Kept, type Shape, toMap, walk } from './shape.js';

/** Between records there are at most about twice so many shapes. */
const MOST_SHAPES = 5000;
/** Deeper levels add nothing to a model, and would exhaust the stack. */
const MOST_LEVELS = 1000;
const NIL = /^@[^:]+:nil$/;

export const isElementName = (key: string): boolean => key !== '#text' && !key.startsWith('@');

export class Learner {
  readonly isXml: boolean;
  hasLearned = false;
  readonly #kept: Kept;
  readonly #notation: Notation;
  #root = emptyShape();
  /** Values seen since the shapes were counted. Each has added one shape at most. */
  #uncounted = 0;

  constructor(isXml: boolean, notation = PLAIN) {
    this.#notation = notation;
    this.isXml = isXml;
    this.#kept = (key) => isXml && !isElementName(key);
  }

  /** Takes the value of a record that was read with no schema. */
  learn(value: unknown): void {
    this.hasLearned = true;
    if (this.#root.scalars.has('any')) return;
    if (this.isXml) this.#element(this.#root, value);
    else this.#json(this.#root, value);
    if (this.#uncounted > MOST_SHAPES) this.#shrink();
  }

  /** `name` is that of the records' element or key. */
  finish(name: string): Shape {
    this.#shrink();
    for (const shape of walk(this.#root)) {
      const fields = [...shape.fields].filter(([key]) => !this.#kept(key));
      const counts = fields.map(([key, { holders }]) => ({ key, count: holders }));
      if (areData(counts, shape.objects)) toMap(shape, this.#kept);
    }
    foldRecursion(this.#root, name, this.#kept);
    for (const shape of walk(this.#root)) this.#applyNotation(shape);
    return this.#root;
  }

  #applyNotation(shape: Shape): void {
    if (!this.isXml) return settleSpelt(shape.scalars);
    const isAlwaysEmpty = shape.objects > 0 && shape.fields.size === 0 && !shape.rest && !shape.same;
    if (!isAlwaysEmpty || this.#notation.boolean('') === undefined) return;
    const text = fieldOf(shape, '#text', this.#kept);
    text.holders = shape.objects;
    text.scalars.add('boolean');
  }

  #json(shape: Shape, value: unknown, depth = 0): void {
    if (depth > MOST_LEVELS) return;
    this.#uncounted++;
    if (Array.isArray(value)) {
      shape.items ??= emptyShape();
      for (const item of value) this.#json(shape.items, item, depth + 1);
    } else if (isObject(value)) {
      shape.objects++;
      for (const key of Object.keys(value)) this.#json(this.#field(shape, key), value[key], depth + 1);
    } else {
      noteJsonScalar(shape.scalars, value, this.#notation);
    }
  }

  #element(shape: Shape, value: unknown, depth = 0): void {
    if (depth > MOST_LEVELS) return;
    this.#uncounted++;
    const members = isObject(value) ? Object.entries(value) : value === '' ? [] : [['#text', value] as const];
    const content = members.filter(([key]) => !NIL.test(key));
    if (members.some(([key, text]) => NIL.test(key) && parseBoolean(String(text).trim())))
      return this.#nil(shape, content);
    shape.objects++;
    const children = content.filter(([key]) => isElementName(key)).length;
    if (children > 0 && content.some(([key]) => key === '#text')) shape.mixed++;
    else if (children > 1) shape.structured++;
    for (const [key, member] of content) this.#member(this.#field(shape, key), key, member, depth);
  }

  /** The reader keeps the attributes of a nil element where it has a field for the text, which is then null. */
  #nil(shape: Shape, content: readonly (readonly [string, unknown])[]): void {
    const attributes = content.filter(([key]) => key.startsWith('@') && !key.startsWith('@xsi:'));
    shape.scalars.add('null');
    shape.nils++;
    for (const [key, text] of attributes) this.#member(this.#field(shape, key), key, text);
    // It should have no children, but where it is read as an object they must fit.
    for (const [key, child] of content)
      if (isElementName(key)) this.#member(fieldOf(shape, key, this.#kept), key, child);
    if (attributes.length > 0) fieldOf(shape, '#text', this.#kept).scalars.add('null');
  }

  #member(field: Shape, key: string, value: unknown, depth = 0): void {
    if (!isElementName(key)) {
      this.#uncounted++;
      noteXmlText(field.scalars, String(value), this.#notation);
    } else if (Array.isArray(value)) {
      field.repeats = true;
      for (const element of value) this.#element(field, element, depth + 1);
    } else {
      this.#element(field, value, depth + 1);
    }
  }

  #field(shape: Shape, key: string): Shape {
    const field = fieldOf(shape, key, this.#kept);
    field.holders++;
    return field;
  }

  /** Takes the keys of ever narrower objects for data, until few enough shapes are left. */
  #shrink(): void {
    this.#uncounted = 0;
    for (let width = 512; [...walk(this.#root)].length > MOST_SHAPES; width /= 2) {
      for (const shape of walk(this.#root)) if (shape.fields.size > width) toMap(shape, this.#kept);
      if (width < 1) this.#root = { ...emptyShape(), scalars: new Set(['any']) };
    }
  }
}
