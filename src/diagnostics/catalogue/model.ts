import { describe, quote, shorten } from '../wording.js';
import { entry } from './entry.js';

const item = (properties: object, required: string[] = []): { item: Record<string, unknown> } => ({
  item: { schema: { type: 'object', properties, required } },
});

function typeHint(expected: string, found: unknown): string | undefined {
  if (typeof found !== 'string') return undefined;
  if (expected.includes('date')) return 'write it as ISO 8601, such as 2024-03-04, or convert it in a handler';
  if (expected.includes('boolean')) return 'write true or false, or convert it in a handler';
  if (!/number|integer/.test(expected)) return undefined;
  return /^\s*[+-]?\d+,\d+\s*$/.test(found)
    ? 'write the decimal mark as a point, or convert it in a handler'
    : 'write a plain decimal number, or convert it in a handler';
}

function notValid(field: string, reason: string, found: unknown): string {
  return `${field} is not valid: ${reason}${found === undefined || typeof found === 'object' ? '' : `, found ${describe(found)}`}`;
}

export const MODEL = {
  'model/type': entry<{ field: string; expected: string; found: unknown; reason?: string; advice?: string }>({
    severity: 'error',
    message: ({ field, expected, found, reason }) =>
      reason === undefined ? `${field} must be ${expected}, found ${describe(found)}` : notValid(field, reason, found),
    hint: ({ expected, found, advice }) => advice ?? typeHint(expected, found),
    meaning: 'A value is not of the type that the schema asks for, and cannot be converted without a guess.',
    fix: 'Correct the value, widen the schema, or give a handler that replaces the value.',
    example: { input: '<shop><item><price>12,50</price></item></shop>', types: item({ price: { type: 'number' } }) },
  }),
  'model/missing-field': entry<{ field: string; reason?: string }>({
    severity: 'error',
    message: ({ field, reason }) => `${field} is missing${reason === undefined ? '' : `: ${reason}`}`,
    hint: () => 'add it, or make it optional in the schema',
    meaning: 'A field that the schema requires is absent. In XML an empty number, boolean or date is absent too.',
    fix: 'Add the field, or make it optional or give it a default in the schema.',
    example: { input: '[{"name": "kettle"}]', types: item({ id: {}, name: {} }, ['id']) },
  }),
  'model/repeated-field': entry<{ field: string }>({
    severity: 'error',
    message: ({ field }) => `${field} takes one value, found another`,
    hint: () => 'remove one, or make the field a list in the schema',
    meaning: 'XML gives two values for a field that is not a list: two elements, or an attribute and an element.',
    fix: 'Make the field a list. To have both an attribute and a child of one name, name the attribute `@id`.',
    example: { input: '<shop><item><id>1</id><id>2</id></item></shop>', types: item({ id: { type: 'string' } }) },
  }),
  'model/invalid': entry<{ field: string; reason: string; found: unknown; advice?: string }>({
    severity: 'error',
    message: ({ field, reason, found }) => notValid(field, reason, found),
    hint: ({ advice }) => advice,
    meaning: 'The schema refuses a value for any other reason: a range, a pattern, a refinement, a strict object.',
    fix: 'Correct the value, or loosen the schema.',
    example: { input: '[{"stock": -1}]', types: item({ stock: { type: 'number', minimum: 0 } }) },
  }),
  'model/duplicate-key': entry<{ type: string; field: string; key: unknown }>({
    severity: 'error',
    message: ({ type, field, key }) => `${field} ${describe(key)} is already the key of another ${type}`,
    meaning: 'Two records of one type have the same key. The later one is rejected.',
    fix: 'Remove one record, or give it a key of its own.',
    example: { input: '[{"id": "a"}, {"id": "a"}]', types: { item: { key: 'id' } } },
  }),
  'model/dangling-reference': entry<{ type: string; field: string; key: unknown }>({
    severity: 'error',
    message: ({ type, field, key }) => `${field} ${describe(key)} is the key of no ${type}`,
    hint: ({ type }) => `check that this ${type} is in the input, and was not rejected`,
    meaning: 'A reference names a key that no record has. It is reported at the end, so its record has been delivered.',
    fix: 'Correct the reference, or read the file that holds its target along with this one.',
    example: {
      input: '[{"id": "a", "parent": "b"}]',
      types: { item: { key: 'id', references: { parent: 'item' } } },
    },
  }),
  'model/precision-loss': entry<{ field: string; written: string; read: number }>({
    severity: 'warning',
    message: ({ field, written, read }) => `${field} does not fit a number: ${shorten(written)} is read as ${read}`,
    hint: () => 'make the field a bigint or a string',
    meaning: 'An integer past 2^53 is in a number field, or a JSON number is too large for one. It is rounded.',
    fix: 'Make the field a bigint or a string.',
    example: { input: '[{"id": 9007199254740993}]', types: item({ id: { type: 'number' } }) },
  }),
  'model/no-records': entry<{ type: string; selector?: string; format: string; paths: readonly string[] }>({
    severity: 'warning',
    message: ({ type, selector, format }) =>
      selector === undefined
        ? `${type} has no selector for ${format.toUpperCase()}`
        : `${selector} matches nothing, so no ${type} was found`,
    hint: ({ paths }) => (paths.length > 0 ? `the input has ${paths.join(', ')}` : undefined),
    meaning: "A type's selector matched nothing, or among several sources no type's did in one of them.",
    fix: 'Select one of the repeating paths that the hint names.',
    example: { input: '<shop><item/><item/></shop>', types: { item: { select: '/shop/product' } } },
  }),
  'model/unknown-field': entry<{ field: string; nearest?: string }>({
    severity: 'info',
    message: ({ field }) => `${field} is not in the schema`,
    hint: ({ nearest }) => (nearest === undefined ? undefined : `did you mean ${quote(nearest)}?`),
    meaning: 'The input has a field that the schema does not name. Each path is reported once, unless it is an error.',
    fix: 'Add the field to the schema, correct its name there, or turn the rule off.',
    example: { input: '[{"color": "red"}]', types: item({ colour: { type: 'string' } }) },
  }),
  'model/skipped': entry<{ path: string; count: number }>({
    severity: 'verbose',
    message: ({ path, count }) => `${path} holds no record, and was skipped ${count === 1 ? 'once' : `${count} times`}`,
    meaning: 'Tells, at the end, which parts of the input no selector reached.',
    fix: 'Nothing, unless you want that part: then add a type that selects it.',
    example: {
      input: '<shop><title>Tea</title><item/></shop>',
      types: { item: { select: '/shop/item' } },
      options: { level: 'verbose' },
    },
  }),
};
