/** The type of a record: that of what is written in it, with its outer fields added. */
import { setOwn } from '../model/pointer.js';
import { isObject } from '../model/schemas/subschemas.js';
import { Definitions } from './definitions.js';
import { type Draft, type Field, type ObjectType, type Type, union } from './draft.js';
import { jsonTypeOf } from './json-types.js';
import type { Omissions } from './omissions.js';
import type { Shape } from './shape.js';
import { xmlTypeOf } from './xml-types.js';

export interface OuterShape {
  readonly name: string;
  /** Without one, it is a string. */
  readonly shape: Shape | undefined;
  readonly required: boolean;
  /** Whether no type can be made of its shape. */
  readonly isAny?: boolean;
}

export interface RecordShape {
  readonly name: string;
  readonly isXml: boolean;
  readonly own: Shape;
  readonly outer: readonly OuterShape[];
}

/** A record's value without its outer fields, which are learned apart: in XML they would pass for its children. */
export function ownPart(value: unknown, outer: ReadonlyMap<string, unknown>): unknown {
  if (outer.size === 0 || !isObject(value)) return value;
  const own = {};
  for (const key of Object.keys(value)) if (!outer.has(key)) setOwn(own, key, value[key]);
  return own;
}

/** `taken` holds the names of the definitions that the model's other types have. */
export function recordTypeOf(
  { name, isXml, own, outer }: RecordShape,
  taken: Set<string>,
  omissions: Omissions,
): Pick<Draft, 'type' | 'definitions'> {
  const definitions = new Map<string, Type>();
  const typeOf = (shape: Shape, key: string): Type => {
    const found = new Definitions(shape, taken);
    const type = isXml ? xmlTypeOf(shape, key, found, omissions) : jsonTypeOf(shape, key, found);
    for (const [defined, definition] of found.types) definitions.set(defined, definition);
    return type;
  };
  const ownType = typeOf(own, name);
  const fields = outer.map(({ name: key, shape, required, isAny }): Field => {
    if (isAny) return { name: key, type: { kind: 'any' }, required };
    return { name: key, type: shape ? typeOf(shape, `${name}/${key}`) : { kind: 'string' }, required };
  });
  return { type: fields.length > 0 ? withFields(ownType, fields, definitions) : ownType, definitions };
}

/** Only in XML can the type be no object: in JSON such a record was read as `{ value }` already. */
function withFields(type: Type, outer: readonly Field[], definitions: ReadonlyMap<string, Type>): Type {
  if (type.kind === 'any') return type;
  const own = asObject(type, definitions);
  // What is left of such a name is an attribute, which had dropped its sign.
  const apart = (field: Field): Field =>
    outer.some(({ name }) => name === field.name) ? { ...field, name: `@${field.name}` } : field;
  return { ...own, fields: [...own.fields.map(apart), ...outer] };
}

/** A recursive object is copied, as the records that nest in it have no outer fields. */
function asObject(type: Type, definitions: ReadonlyMap<string, Type>): ObjectType {
  const [first] = type.kind === 'union' ? type.members : [type];
  const object = first.kind === 'reference' ? definitions.get(first.name) : first;
  if (object?.kind !== 'object') return { kind: 'object', fields: [{ name: '#text', type, required: true }] };
  if (first === type || object.fields.some(({ name }) => name === '#text')) return object;
  // The other member is null. A nil element is read as an object only if that has a field for its text.
  const text: Field = { name: '#text', type: union([{ kind: 'string' }, { kind: 'null' }]), required: false };
  return { ...object, fields: [...object.fields.map((field) => ({ ...field, required: false })), text] };
}
