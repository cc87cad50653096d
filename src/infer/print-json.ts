/** Prints drafts as a model file. */
import { escapeLine } from '../report/escape.js';
import { versionFor } from '../model-file/version.js';
import type { Draft, ObjectType, Scalar, Type } from './draft.js';

type Json = Readonly<Record<string, unknown>>;

const WIDTH = 100;

const SCALARS: Readonly<Record<Scalar, Json>> = {
  any: {},
  null: { type: 'null' },
  boolean: { type: 'boolean' },
  integer: { type: 'integer' },
  number: { type: 'number' },
  bigint: { type: 'integer', format: 'bigint' },
  decimal: { type: 'string', format: 'decimal' },
  string: { type: 'string' },
  date: { type: 'string', format: 'date' },
  'date-time': { type: 'string', format: 'date-time' },
  'local-date-time': { type: 'string', format: 'iso-date-time' },
  'js-date': { type: 'string', format: 'js-date' },
};

export function printJson(drafts: readonly Draft[]): string {
  const types = Object.fromEntries(
    drafts.map(({ name, select, outer, ...schema }) => [
      name,
      { ...(select && { select }), ...(outer && { outer }), schema: jsonSchemaOf(schema) },
    ]),
  );
  return `${jsonText({ version: versionFor(Object.values(types)), types }, '', WIDTH)}\n`;
}

export function jsonSchemaOf({ type, definitions }: Pick<Draft, 'type' | 'definitions'>): Json {
  const $defs = Object.fromEntries([...definitions].map(([name, definition]) => [name, schemaOf(definition)]));
  return { ...schemaOf(type), ...(definitions.size > 0 && { $defs }) };
}

function schemaOf(type: Type): Json {
  return { ...bareSchemaOf(type), ...(type.xml && { xml: type.xml }) };
}

function bareSchemaOf(type: Type): Json {
  switch (type.kind) {
    case 'object':
      return objectOf(type);
    case 'list':
      return { type: 'array', items: schemaOf(type.item) };
    case 'union':
      return unionOf(type.members.map(schemaOf));
    case 'reference':
      return { $ref: `#/$defs/${type.name}` };
    default:
      return SCALARS[type.kind];
  }
}

function objectOf({ fields, rest }: ObjectType): Json {
  const required = fields.filter((field) => field.required).map(({ name }) => name);
  return {
    type: 'object',
    ...(fields.length > 0 && {
      properties: Object.fromEntries(fields.map(({ name, type }) => [name, schemaOf(type)])),
    }),
    ...(required.length > 0 && { required }),
    ...(rest && { additionalProperties: schemaOf(rest) }),
  };
}

function unionOf(members: readonly Json[]): Json {
  const [first, second] = members;
  const isNullable = members.length === 2 && second.type === 'null' && first.type !== undefined;
  return isNullable ? { ...first, type: [first.type, 'null'] } : { anyOf: members };
}

/** JSON for people to edit: what fits stays on one line, unless it has fields. */
function jsonText(value: unknown, indent: string, room: number): string {
  if (typeof value !== 'object' || value === null) return escapeLine(JSON.stringify(value));
  const isList = Array.isArray(value);
  const inner = `${indent}  `;
  const members = Object.entries(value).map(([key, item]) => {
    const label = isList ? '' : `${escapeLine(JSON.stringify(key))}: `;
    return label + jsonText(item, inner, WIDTH - inner.length - label.length);
  });
  if (members.length === 0) return isList ? '[]' : '{}';
  const line = isList ? `[${members.join(', ')}]` : `{ ${members.join(', ')} }`;
  if (line.length < room && !line.includes('\n') && !hasProperties(value)) return line;
  return `${isList ? '[' : '{'}\n${inner}${members.join(`,\n${inner}`)}\n${indent}${isList ? ']' : '}'}`;
}

function hasProperties(value: object): boolean {
  return 'properties' in value || 'schema' in value;
}
