/** Prints drafts as a TypeScript module. The input's text gets into it only through `literal`, or as a plain word. */
import { escapeLine } from '../report/escape.js';
import type { Draft, Field, ObjectType, Scalar, Type } from './draft.js';

const SCALARS: Readonly<Record<Scalar, string>> = {
  any: 'z.unknown()',
  null: 'z.null()',
  boolean: 'z.boolean()',
  integer: 'z.int()',
  number: 'z.number()',
  bigint: 'z.bigint()',
  decimal: "z.string().meta({ format: 'decimal' })",
  string: 'z.string()',
  date: 'z.iso.date()',
  'date-time': 'z.iso.datetime({ offset: true })',
  'local-date-time': 'z.iso.datetime({ offset: true, local: true })',
  'js-date': 'z.date()',
};

const OWN = `/** Where a field such as \`constructor\` is absent, zod would find the function that every object inherits. */
function own<Schema>(schema: Schema): Schema {
  const withoutInherited = (value: unknown) => (typeof value === 'function' ? undefined : value);
  return z.preprocess(withoutInherited, schema as z.ZodType).optional() as Schema;
}`;

export function printZod(drafts: readonly Draft[]): string {
  const definitions = drafts.flatMap((draft) => [...draft.definitions]);
  const types = drafts.map(({ name, select, outer, type }) => {
    const paths = Object.entries(outer ?? {}).map(([field, path]) => `${key(field)}: ${selectorOf(path)},`);
    const members = [
      ...(select ? [`select: ${selectorOf(select)},`] : []),
      ...(outer ? [`outer: ${block(paths)},`] : []),
      `schema: ${zodOf(type)},`,
    ];
    return `${key(name)}: ${block(members)},`;
  });
  const parts = drafts.flatMap(({ type, definitions }) => [type, ...definitions.values()]).flatMap(partsOf);
  const statements = [
    "import { defineModel } from 'millrace';\nimport { z } from 'zod';",
    ...(parts.some((part) => part.kind === 'object' && part.fields.some(needsOwn)) ? [OWN] : []),
    ...definitions.map(([name, type]) => `const ${variable(name)} = ${zodOf(type, true)};`),
    `export default defineModel(${block(types)});`,
  ];
  return `${statements.join('\n\n')}\n`;
}

/** In a `recursive` object, a field that refers to a definition is a getter, which is how zod does recursion. */
function zodOf(type: Type, recursive = false): string {
  return bareZodOf(type, recursive) + (type.xml ? `.meta({ xml: ${flat(type.xml)} })` : '');
}

function bareZodOf(type: Type, recursive: boolean): string {
  switch (type.kind) {
    case 'object':
      return objectOf(type, recursive);
    case 'list':
      return `z.array(${zodOf(type.item)})`;
    case 'union':
      return unionOf(type.members);
    case 'reference':
      return variable(type.name);
    default:
      return SCALARS[type.kind];
  }
}

function objectOf({ fields, rest }: ObjectType, recursive: boolean): string {
  if (rest && fields.length === 0) return `z.record(z.string(), ${zodOf(rest)})`;
  const object = `z.object(${block(fields.map((field) => fieldOf(field, recursive)))})`;
  return rest ? `${object}.catchall(${zodOf(rest)})` : object;
}

function fieldOf(field: Field, recursive: boolean): string {
  const { name, type, required } = field;
  const plain = zodOf(type) + (required ? '' : '.optional()');
  const schema = needsOwn(field) ? `own(${plain})` : plain;
  if (!recursive || !refers(type)) return `${key(name)}: ${schema},${name === '__proto__' ? ' // zod drops it' : ''}`;
  // TypeScript cannot always infer a type that recurs through a union.
  const isTangled = partsOf(type).some((part) => alternativesOf(part).length > 1 && refers(part));
  const annotation = !isTangled ? '' : required ? ': z.ZodType' : ': z.ZodOptional<z.ZodType>';
  return `get ${key(name)}()${annotation} ${block([`return ${schema};`])},`;
}

function refers(type: Type): boolean {
  return partsOf(type).some(({ kind }) => kind === 'reference');
}

/** What a value may be, besides null. */
function alternativesOf(type: Type): readonly Type[] {
  return type.kind === 'union' ? type.members.filter(({ kind }) => kind !== 'null') : [type];
}

function needsOwn({ name, required }: Field): boolean {
  return !required && typeof Reflect.get({}, name) === 'function';
}

function unionOf(members: readonly Type[]): string {
  const others = members.filter(({ kind }) => kind !== 'null').map((member) => zodOf(member));
  const schema = others.length === 1 ? others[0] : `z.union([${others.join(', ')}])`;
  return others.length < members.length ? `${schema}.nullable()` : schema;
}

/** The type and all types inside it. */
function partsOf(type: Type): Type[] {
  if (type.kind === 'list') return [type, ...partsOf(type.item)];
  if (type.kind === 'union') return [type, ...type.members.flatMap(partsOf)];
  if (type.kind !== 'object') return [type];
  return [type, ...type.fields.flatMap((field) => partsOf(field.type)), ...(type.rest ? partsOf(type.rest) : [])];
}

/** The suffix keeps it from being a keyword, or one of the imports. */
function variable(name: string): string {
  return `${name}Schema`;
}

function block(lines: readonly string[]): string {
  return lines.length === 0 ? '{}' : `{\n${lines.join('\n').replace(/^/gm, '  ')}\n}`;
}

function selectorOf(selector: string | object): string {
  return typeof selector === 'string' ? literal(selector) : flat(selector);
}

function flat(object: object): string {
  const members = Object.entries(object).map(
    ([name, value]) => `${name}: ${typeof value === 'string' ? literal(value) : String(value)}`,
  );
  return `{ ${members.join(', ')} }`;
}

function key(name: string): string {
  // Written in any other way, this key would set the prototype.
  if (name === '__proto__') return `[${literal(name)}]`;
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : literal(name);
}

function literal(text: string): string {
  return escapeLine(/['\\]/.test(text) ? JSON.stringify(text) : `'${text}'`);
}
