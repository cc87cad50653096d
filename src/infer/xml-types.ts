/** The type of what was seen in XML. It says how things are written wherever the reader might take them otherwise. */
import { DEEPEST, type Definitions } from './definitions.js';
import { type Field, type Scalar, type Type, union } from './draft.js';
import { isElementName } from './shape-learner.js';
import type { Omissions } from './omissions.js';
import { commonScalar, type Seen } from './scalar-kinds.js';
import type { Shape } from './shape.js';

interface Position {
  readonly key: string;
  readonly definitions: Definitions;
  readonly depth: number;
  /** From the type's name down, for messages. */
  readonly path: string;
  readonly omissions: Omissions;
}

export function xmlTypeOf(shape: Shape, key: string, definitions: Definitions, omissions: Omissions): Type {
  return itemOf(shape, { key, definitions, depth: 0, path: key, omissions });
}

function inside(at: Position, key: string): Position {
  return { ...at, key, depth: at.depth + 1, path: `${at.path}/${key}` };
}

/** A record, an item of a list or a value of a map. It cannot be absent, so only a string can be empty. */
function itemOf(shape: Shape, at: Position): Type {
  const type = elementOf(shape, at);
  return isAbsentIfEmpty(shape, at) ? orNull({ kind: 'string' }, shape) : type;
}

function elementOf(shape: Shape, at: Position): Type {
  if (at.depth > DEEPEST || shape.scalars.has('any') || isUntidyMap(shape)) return { kind: 'any' };
  if (isProse(shape.same ?? shape)) return orNull(proseOf(shape.same ?? shape, at), shape);
  if (isLeaf(shape, at)) return orNull({ kind: commonScalar(textsOf(shape)) }, shape);
  return orNull(
    at.definitions.objectsOf(shape, at.key, (defined) => objectOf(defined, at)),
    shape,
  );
}

function orNull(type: Type, { scalars }: Shape): Type {
  return scalars.has('null') ? union([type, { kind: 'null' }]) : type;
}

/** Text with markup in it. A little stray text among many elements that are all fields does not make them so. */
function isProse({ mixed, structured }: Shape): boolean {
  return mixed * 2 > structured;
}

/** A string has all the text in its order, which fields would tear apart. */
function proseOf(shape: Shape, { path, omissions }: Position): Type {
  omissions.add('markup', path);
  const localName = (key: string): string => key.replace(/^@?(?:.*:)?/, '');
  const markup = new Set([...shape.fields.keys()].filter(isElementName).map(localName));
  const attributes = [...shape.fields]
    .filter(([key]) => key.startsWith('@'))
    .map(([key, field]) => attributeOf(key, field, shape, markup.has(localName(key))));
  if (attributes.length === 0) return { kind: 'string' };
  return {
    kind: 'object',
    fields: [...attributes, { name: '#text', type: textOf('string', shape), required: shape.nils === 0 }],
  };
}

function objectOf(shape: Shape, at: Position): Type {
  if (shape.mixed > 0) at.omissions.add('order', at.path);
  const { rest } = shape;
  const fields = fieldsOf(shape).map(([key, field]): Field => {
    if (isElementName(key)) return childOf(field, shape, inside(at, key));
    if (key !== '#text') return attributeOf(key, field, shape, rest !== undefined || shape.fields.has(key.slice(1)));
    return { name: key, type: textOf(commonScalar([...field.scalars]), shape), required: isFilled(field, shape) };
  });
  return {
    kind: 'object',
    fields,
    rest: rest && (rest.repeats ? listOf : itemOf)(rest, { ...inside(at, '*'), key: at.key }),
  };
}

function textOf(kind: Scalar, { nils }: Shape): Type {
  return nils > 0 ? union([{ kind }, { kind: 'null' }]) : { kind };
}

/** An attribute drops its `@` unless a child could take its place, so that the field serves JSON too. */
function attributeOf(key: string, field: Shape, owner: Shape, isAmbiguous: boolean): Field {
  const type = { kind: commonScalar([...field.scalars]) };
  return { name: isAmbiguous ? key : key.slice(1), type, required: isFilled(field, owner) };
}

/** Whether an attribute or a text always gives a value. */
function isFilled({ scalars, holders }: Shape, owner: Shape): boolean {
  return holders >= objectsOf(owner) && (commonScalar([...scalars]) === 'string' || !scalars.has('blank'));
}

/** With a field for its text, a nil element is an object too. */
function objectsOf(shape: Shape): number {
  return shape.objects + (hasText(shape) ? shape.nils : 0);
}

function childOf(child: Shape, owner: Shape, at: Position): Field {
  const objects = objectsOf(owner);
  const list = child.repeats ? listOf(child, at) : wrappedListOf(child, at);
  // A required list is empty where it has no elements.
  if (list) return { name: at.key, type: list, required: objects === owner.objects };
  const required = child.holders >= objects && !isAbsentIfEmpty(child, at);
  return { name: at.key, type: elementOf(child, at), required };
}

function listOf(shape: Shape, at: Position): Type {
  return { kind: 'list', item: itemOf(shape, at), xml: { wrapped: false } };
}

/** The list that an element stands for, if it holds nothing but children of one name that repeat. */
function wrappedListOf(shape: Shape, at: Position): Type | undefined {
  const [only, second] = fieldsOf(shape);
  if (!only?.[1].repeats || second || shape.rest || shape.scalars.size > 0) return undefined;
  if (at.depth > DEEPEST || at.definitions.isRecursive(shape)) return undefined;
  const [name, items] = only;
  const item = itemOf(items, inside(at, name));
  return { kind: 'list', item: { ...item, xml: { name } }, xml: { wrapped: true } };
}

/** Without text that was never more than white space. */
function fieldsOf(shape: Shape): [string, Shape][] {
  return [...shape.fields].filter(([key]) => key !== '#text' || hasText(shape));
}

function hasText({ fields }: Shape): boolean {
  return [...(fields.get('#text')?.scalars ?? [])].some((kind) => kind !== 'blank');
}

function isLeaf(shape: Shape, { definitions }: Position): boolean {
  return !shape.rest && !definitions.isRecursive(shape) && [...shape.fields.keys()].every((key) => key === '#text');
}

function textsOf({ fields, objects }: Shape): Seen[] {
  const text = fields.get('#text');
  return text && text.holders >= objects ? [...text.scalars] : ['blank', ...(text?.scalars ?? [])];
}

function isAbsentIfEmpty(shape: Shape, at: Position): boolean {
  const texts = textsOf(shape);
  return isLeaf(shape, at) && texts.includes('blank') && commonScalar(texts) !== 'string';
}

/** A map has one type for all its keys, which cannot serve both children and text or attributes. */
function isUntidyMap(shape: Shape): boolean {
  if (!shape.rest) return false;
  return hasText(shape) || [...shape.rest.scalars].some((kind) => kind !== 'null');
}
