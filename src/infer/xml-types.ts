/** The type of what was seen in XML. It says how things are written wherever the reader might take them otherwise. */
import { DEEPEST, type Definitions } from './definitions.js';
import { type Field, type Type, union } from './draft.js';
import { isElementName } from './shape-learner.js';
import { commonScalar, type Seen } from './scalar-kinds.js';
import type { Shape } from './shape.js';

interface Position {
  readonly key: string;
  readonly definitions: Definitions;
  readonly depth: number;
}

export function xmlTypeOf(shape: Shape, key: string, definitions: Definitions): Type {
  return itemOf(shape, { key, definitions, depth: 0 });
}

/** A record, an item of a list or a value of a map. It cannot be absent, so only a string can be empty. */
function itemOf(shape: Shape, at: Position): Type {
  const type = elementOf(shape, at);
  return isAbsentIfEmpty(shape, at) ? orNull({ kind: 'string' }, shape) : type;
}

function elementOf(shape: Shape, at: Position): Type {
  if (at.depth > DEEPEST || shape.scalars.has('any') || isUntidyMap(shape)) return { kind: 'any' };
  if (isLeaf(shape, at)) return orNull({ kind: commonScalar(textsOf(shape)) }, shape);
  return orNull(
    at.definitions.objectsOf(shape, at.key, (defined) => objectOf(defined, at)),
    shape,
  );
}

function orNull(type: Type, { scalars }: Shape): Type {
  return scalars.has('null') ? union([type, { kind: 'null' }]) : type;
}

function objectOf(shape: Shape, at: Position): Type {
  const inside = (key: string): Position => ({ ...at, key, depth: at.depth + 1 });
  const fields = fieldsOf(shape).map(([key, field]) =>
    isElementName(key) ? childOf(field, shape, inside(key)) : textFieldOf(key, field, shape),
  );
  const { rest } = shape;
  return { kind: 'object', fields, rest: rest && (rest.repeats ? listOf : itemOf)(rest, inside(at.key)) };
}

/** An attribute, or the element's own text. An attribute drops its `@` if it can, so that the field serves JSON too. */
function textFieldOf(key: string, { scalars, holders }: Shape, owner: Shape): Field {
  const bare = key.replace(/^@/, '');
  const kind = commonScalar([...scalars]);
  return {
    name: owner.rest || owner.fields.has(bare) ? key : bare,
    type: { kind },
    required: holders >= owner.objects && (kind === 'string' || !scalars.has('blank')),
  };
}

function childOf(child: Shape, owner: Shape, at: Position): Field {
  // A required list is empty where it has no elements.
  const list = child.repeats ? listOf(child, at) : wrappedListOf(child, at);
  if (list) return { name: at.key, type: list, required: true };
  const required = child.holders >= owner.objects && !isAbsentIfEmpty(child, at);
  return { name: at.key, type: elementOf(child, at), required };
}

function listOf(shape: Shape, at: Position): Type {
  const item = itemOf(shape, at);
  const { fields, objects, rest } = shape.same ?? shape;
  const isNeverEmpty = [...fields].some(
    ([key, { holders, scalars }]) => holders >= objects && !(key === '#text' && scalars.has('blank')),
  );
  const mayPassForWrapper = !isNeverEmpty || rest !== undefined || item.kind === 'any';
  return { kind: 'list', item, xml: mayPassForWrapper ? { wrapped: false } : undefined };
}

/** The list that an element stands for, if it holds nothing but children of one name that repeat. */
function wrappedListOf(shape: Shape, at: Position): Type | undefined {
  const [only, second] = fieldsOf(shape);
  if (!only?.[1].repeats || second || shape.rest || shape.scalars.size > 0) return undefined;
  if (at.depth > DEEPEST || at.definitions.isRecursive(shape)) return undefined;
  const [name, items] = only;
  const item = itemOf(items, { ...at, key: name, depth: at.depth + 1 });
  return { kind: 'list', item: { ...item, xml: { name } }, xml: { wrapped: true } };
}

/** Without text that was never more than white space. */
function fieldsOf({ fields }: Shape): [string, Shape][] {
  return [...fields].filter(([key, { scalars }]) => key !== '#text' || [...scalars].some((kind) => kind !== 'blank'));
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
  return fieldsOf(shape).some(([key]) => key === '#text') || [...shape.rest.scalars].some((kind) => kind !== 'null');
}
