import { describe, quote, shorten } from '../wording.js';
import { entry } from './entry.js';

const item = (properties: object, required: string[] = []): { item: Record<string, unknown> } => ({
  item: { schema: { type: 'object', properties, required } },
});

const ONCE = 'Each path is reported once, unless it is an error.';

function typeHint(expected: string, found: unknown): string | undefined {
  if (typeof found !== 'string') return undefined;
  if (expected.includes('date'))
    return 'write it as ISO 8601, such as 2024-03-04, or give its pattern in notation.date';
  if (expected.includes('boolean')) return 'write true or false, or give its words in notation.true and notation.false';
  return /number|integer/.test(expected) ? 'write a plain decimal number, or convert it in a handler' : undefined;
}

function renameHint(name: string): string {
  return `to read ${shorten(name)}, name the field '${shorten(name)}' in the schema`;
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
    fix: 'Correct the value, say how it is written in the `notation` option, or give a handler that replaces it.',
    example: { input: '<shop><item><price>12,50</price></item></shop>', types: item({ price: { type: 'number' } }) },
  }),
  'model/missing-field': entry<{ field: string; reason?: string; writtenAs?: string; advice?: string }>({
    severity: 'error',
    message: ({ field, reason }) => `${field} is missing${reason === undefined ? '' : `: ${reason}`}`,
    hint: ({ writtenAs, advice }) =>
      writtenAs === undefined ? (advice ?? 'add it, or make it optional in the schema') : renameHint(writtenAs),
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
  'model/late-value': entry<{ field: string; type: string; limit: number }>({
    severity: 'error',
    message: ({ field, type }) => `${field} comes too late: each ${type} before it has gone on without it`,
    hint: ({ limit }) => `write it before the records, or let them wait longer: limits.recordSize is ${limit}`,
    meaning:
      'The value of an outer field stands after its records, and further on than they may wait. The records after it get it.',
    fix: 'Have the value written first, or raise `limits.recordSize`. Records that wait are held in memory.',
    example: {
      input: '{"rows": [1, 2, 3, 4, 5, 6, 7, 8], "tag": "a"}',
      types: { row: { select: '$.rows[*]', outer: { tag: '../tag' } } },
      options: { limits: { recordSize: 16 } },
    },
  }),
  'model/unmatched-outer': entry<{ type: string; field: string; path: string; instead?: string }>({
    severity: 'info',
    message: ({ type, field, path }) => `${path} leads to no value, so no ${type} has the outer field ${field}`,
    hint: ({ instead }) => (instead === undefined ? undefined : `check the path: the input has ${instead}`),
    meaning:
      'Tells, at the end, of an optional outer field that no record got. A read that starts at a checkpoint cannot know, and leaves it out.',
    fix: 'Correct the path. If the value may well be absent, turn the rule off.',
    example: {
      input: '<order><id>7</id><lines><line/></lines></order>',
      types: { line: { select: '//line', outer: { order: '../id' } } },
    },
  }),
  'model/no-records': entry<{
    type: string;
    selector?: string;
    format: string;
    paths: readonly string[];
    cause?: string;
  }>({
    severity: 'warning',
    message: ({ type, selector, format }) =>
      selector === undefined
        ? `${type} has no selector for ${format.toUpperCase()}`
        : `${selector} matches nothing, so no ${type} was found`,
    hint: ({ paths, cause }) => cause ?? (paths.length > 0 ? `the input has ${paths.join(', ')}` : undefined),
    meaning: "A type's selector matched nothing, or among several sources no type's did in one of them.",
    fix: 'Select one of the repeating paths that the hint names. Where an export may be empty, turn the rule off.',
    example: { input: '<shop><item/><item/></shop>', types: { item: { select: '/shop/product' } } },
  }),
  'model/unused-selector': entry<{ type: string; selector: string; format: string; instead: string }>({
    severity: 'info',
    message: ({ type, selector, format, instead }) =>
      `${selector} is not for ${format.toUpperCase()}, so ${type} is read from ${instead}`,
    hint: ({ format }) =>
      format === 'xml'
        ? 'give a selector for xml, in XPath, such as //item'
        : `give a selector for ${format}, in JSONPath, such as $.items[*]`,
    meaning:
      "A model's only type has a selector, but none for this format, so the default records are read. For `--select` it is a warning.",
    fix: 'Give a selector for each format that you read, as `{ xml, json, ndjson }`.',
    example: { input: '[{"id": 1}]', types: { item: { select: '//item' } } },
  }),
  'model/schema-threw': entry<{ type: string; reason: string }>({
    severity: 'fatal',
    message: ({ type, reason }) => `the schema threw at this ${type}: ${reason}`,
    hint: () => 'to reject only the record, have the schema raise an issue instead',
    meaning: 'A function in the schema threw. The read ends with that same error, in place of a `ReadError`.',
    fix: 'Correct the function, or catch the error in it and raise an issue.',
    example: { input: '[{"url": "none"}]', throws: 'Invalid URL' },
  }),
  'model/rounded': entry<{ field: string; written: string; read: number }>({
    severity: 'info',
    message: ({ field, written, read }) =>
      `${field} has more digits than a number holds: ${shorten(written)} is read as ${read}`,
    hint: () => "to keep them, make the field a string with the format 'decimal' in a schema",
    meaning: `A number does not give back the significant digits of a fraction. ${ONCE}`,
    fix: 'Make the field a string with the format `decimal`, which takes a JSON number as it is written.',
    example: { input: '[{"sum": 1200000000.00000001}]' },
  }),
  'model/guessed-wrapper': entry<{ field: string; wrapper: string; item?: string }>({
    severity: 'info',
    message: ({ field, wrapper, item }) =>
      item === undefined
        ? `${field} is read as an empty list: <${shorten(wrapper)}> is taken for its wrapper, not for an item`
        : `${field} is read as a list of <${shorten(item)}>: <${shorten(wrapper)}> is taken for its wrapper, not for an item`,
    hint: () => 'settle it with xml: { wrapped: true } or xml: { wrapped: false } on the list in the schema',
    meaning: `A lone element may be a list's wrapper or its one item, and the names do not tell. It is read as the wrapper. ${ONCE}`,
    fix: 'Give the list the annotation `wrapped`, as true or false.',
    example: {
      input: '<shop><item><colour><name>red</name></colour></item></shop>',
      types: item({ colour: { type: 'array', items: { type: 'string' } } }),
    },
  }),
  'model/joined-text': entry<{ field: string; text: string }>({
    severity: 'info',
    message: ({ field, text }) => `${field} is the text of several elements run together: ${quote(text)}`,
    hint: () => "to keep them apart, make the field an object or a list, or read its markup with '#xml'",
    meaning: `A string is made from two or more children that have no text around them. ${ONCE}`,
    fix: 'Make the field an object or a list, or an object with the field `#xml`.',
    example: {
      input: '<shop><item><maker><name>Kim</name><city>Oslo</city></maker></item></shop>',
      types: item({ maker: { type: 'string' } }),
    },
  }),
  'model/mixed-content': entry<{ field: string }>({
    severity: 'info',
    message: ({ field }) => `${field} has text among its children, and their order is lost`,
    hint: () => "in a schema, make it a string for all its text in order, or read its markup with '#xml'",
    meaning: `With no schema, the text beside an element's children is joined into \`#text\`, without theirs. ${ONCE}`,
    fix: 'Give a schema in which the element is a string, or an object with the field `#xml`.',
    example: { input: '<shop><item>H<sub>2</sub>O</item></shop>' },
  }),
  'model/unknown-field': entry<{ field: string; nearest?: string; prefixed?: string; isOuter?: boolean }>({
    severity: 'info',
    message: ({ field, isOuter }) =>
      isOuter ? `${field} is an outer field, so the record's own is left out` : `${field} is not in the schema`,
    hint({ nearest, prefixed, isOuter }) {
      if (isOuter) return 'to keep both, give the outer field another name';
      return prefixed === undefined ? nearest && `did you mean ${quote(nearest)}?` : renameHint(prefixed);
    },
    meaning: `The input has a field that the schema does not name. ${ONCE}`,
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
