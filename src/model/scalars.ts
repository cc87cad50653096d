import { isDateFormat, PLAIN, type Notation } from './notation/notation.js';
import { losesPrecision } from './precision.js';
import { isOfType, isScalar, shapeOf, type Plan, type ScalarShape, type Shape } from './plans/plan.js';

const POINT = 46;
const ZERO = 48;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
/** A bigint takes more than linear time to read, so its digits are bounded. */
const INTEGER = /^[+-]?\d{1,10000}$/;

export function parseNumber(text: string): number | undefined {
  const number = DECIMAL.test(text) ? Number(text) : NaN;
  return Number.isFinite(number) ? number : undefined;
}

/** The common case, without a pattern or a call: up to 15 digits are exact, and so is one division by a power of ten. */
function parseShortDecimal(text: string): number | undefined {
  if (text.length === 0 || text.length > 15) return undefined;
  let digits = 0;
  let scale = 0;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - ZERO;
    if (digit >= 0 && digit <= 9) {
      digits = digits * 10 + digit;
      scale *= 10;
    } else if (digit === POINT - ZERO && scale === 0 && i > 0) {
      scale = 1;
    } else {
      return undefined;
    }
  }
  return scale === 0 ? digits : digits / scale;
}

export function parseBigInt(text: string): bigint | undefined {
  return INTEGER.test(text) ? BigInt(text) : undefined;
}

/** The value of a JSON number: an integer past 2^53 is a bigint. */
export function parseJsonNumber(text: string): number | bigint {
  const number = Number(text);
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : (parseBigInt(text.replace(/\.0+$/, '')) ?? number);
}

/** As XML Schema writes one, but in any letter case. */
export function parseBoolean(text: string): boolean | undefined {
  return PLAIN.boolean(text);
}

function convert({ kind, constants, decimal, format }: ScalarShape, text: string, notation: Notation): unknown {
  switch (kind) {
    case 'string':
      if (decimal && notation.namesNumbers) return notation.plainNumber(text.trim()) || text;
      if (notation.namesDates && isDateFormat(format)) return notation.isoDate(text.trim(), format) ?? text;
      return constants && !constants.includes(text) ? text.trim() || undefined : text;
    case 'number':
    case 'integer': {
      const plain = notation.plainNumber(text.trim());
      return parseShortDecimal(plain) ?? parseNumber(plain);
    }
    case 'boolean':
      return notation.boolean(text.trim());
    case 'bigint':
      return parseBigInt(notation.plainNumber(text.trim()));
    case 'date':
      return notation.date(text.trim());
  }
}

/** Whether the notation writes a string of some format anew. */
function isRewritten(format: string | undefined, notation: Notation): boolean {
  if (format === undefined) return false;
  return format === 'decimal' ? notation.namesNumbers : notation.namesDates && isDateFormat(format);
}

/** What `fromText` gives for the commonest spellings, in which no digit is lost. Undefined for all others. */
export function fromCommonText({ kind, constants, format }: ScalarShape, text: string, notation: Notation): unknown {
  if (kind === 'string')
    return !isRewritten(format, notation) && (!constants || constants.includes(text)) ? text : undefined;
  if (kind === 'number' || kind === 'integer') return notation.namesNumbers ? undefined : parseShortDecimal(text);
  return kind === 'boolean' && (text === 'true' || text === 'false') ? text === 'true' : undefined;
}

/** In a union the first shape that takes the text wins, but a number gives way where it would drop digits, as of 007. */
function convertForUnion(shapes: readonly Shape[], text: string, notation: Notation): unknown {
  const readings = shapes.filter(isScalar).map((shape) => ({ shape, value: convert(shape, text, notation) }));
  const possible = readings.filter(({ value }) => value !== undefined);
  const allowed = possible.filter(({ shape: { constants, kind }, value }) =>
    constants ? constants.includes(value) : kind !== 'integer' || Number.isInteger(value),
  );
  const dropsDigits = (value: unknown): boolean =>
    typeof value === 'number' &&
    (/^\s*[+-]?0\d/.test(text) || losesPrecision(notation.plainNumber(text.trim()), value));
  return (allowed.find(({ value }) => !dropsDigits(value)) ?? allowed.at(0) ?? possible.at(0))?.value;
}

/**
 * The value that text stands for under a plan. Empty text that is no string is absent: undefined, or null if that is
 * allowed. Text that cannot be converted stays text, for the schema to refuse.
 */
export function convertText(plan: Plan, text: string, notation = PLAIN): unknown {
  const value = plan.scalar ? convert(plan.scalar, text, notation) : convertForUnion(plan.shapes, text, notation);
  if (value !== undefined) return value;
  if (plan.shapes.some(({ kind }) => kind === 'any')) return text;
  return text.trim() || (plan.nullable ? null : undefined);
}

/** Text for a function of the user's is trimmed, and absent if empty, as any other. It is only not converted. */
function keepText(plan: Plan, text: string, notation: Notation): unknown {
  const value = convertText(plan, text, notation);
  if (value === undefined || value === null) return value;
  // A decimal or a date too is kept in its own notation.
  if (typeof value === 'string') return isRewritten(plan.scalar?.format, notation) ? text : value;
  // A binder warns of this loss, and could not if it happened later.
  if (typeof value === 'number' && losesPrecision(notation.plainNumber(text.trim()), value)) return value;
  const chosen = plan.shapes.filter(isScalar).find((shape) => isOfType(shape, value));
  return chosen && !chosen.asWritten ? value : text.trim();
}

/** What a schema is given for XML text: `convertText`, unless it asks for the text as written. */
export function fromText(plan: Plan, text: string, notation: Notation): unknown {
  return plan.asWritten ? keepText(plan, text, notation) : convertText(plan, text, notation);
}

/** Whether a shape is made from a JSON string. JSON has no dates, and a notation may name more kinds. */
function takesJsonString(shape: Shape, notation: Notation): boolean {
  if (!isScalar(shape) || shape.asWritten) return false;
  if (shape.kind === 'string') return isRewritten(shape.format, notation);
  return shape.kind === 'date' || (shape.kind === 'boolean' ? notation.namesBooleans : notation.namesNumbers);
}

function fromJsonString({ shapes, scalar }: Plan, text: string, notation: Notation): unknown {
  if (scalar) return takesJsonString(scalar, notation) ? (convert(scalar, text, notation) ?? text) : text;
  const takers = shapes.filter((shape) => takesJsonString(shape, notation));
  const keeps = (shape: Shape): boolean =>
    shape.kind === 'any' ||
    (shape.kind === 'string' && !takers.includes(shape) && (shape.constants?.includes(text) ?? true));
  if (takers.length === 0 || shapes.some(keeps)) return text;
  const [only] = takers;
  return (
    (takers.length === 1 && isScalar(only) ? convert(only, text, notation) : convertForUnion(takers, text, notation)) ??
    text
  );
}

/** What a schema is given for a JSON scalar. JSON has no dates or bigints, so those are made from strings and numbers. */
export function fromJson(plan: Plan, value: unknown, notation: Notation): unknown {
  if (typeof value === 'string') return fromJsonString(plan, value, notation);
  for (const shape of plan.shapes) if (isOfType(shape, value)) return value;
  const shape = shapeOf(plan, 'bigint');
  return shape && !shape.asWritten && typeof value === 'number' && Number.isSafeInteger(value) ? BigInt(value) : value;
}
