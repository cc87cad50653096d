import { parseDate } from './dates.js';
import { losesPrecision } from './precision.js';
import { isOfType, isScalar, shapeOf, type Plan, type ScalarShape } from './plans/plan.js';

const POINT = 46;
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
    const digit = text.charCodeAt(i) - 48;
    if (digit >= 0 && digit <= 9) {
      digits = digits * 10 + digit;
      scale *= 10;
    } else if (text.charCodeAt(i) === POINT && scale === 0 && i > 0) {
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
  return Number.isSafeInteger(number) ? number : (parseBigInt(text.replace(/\.0+$/, '')) ?? number);
}

export function parseBoolean(text: string): boolean | undefined {
  const word = text === 'true' || text === 'false' || text.length > 5 ? text : text.toLowerCase();
  return word === 'true' || word === '1' ? true : word === 'false' || word === '0' ? false : undefined;
}

function convert({ kind, constants }: ScalarShape, text: string): unknown {
  switch (kind) {
    case 'string':
      return constants && !constants.includes(text) ? text.trim() || undefined : text;
    case 'number':
    case 'integer':
      return parseShortDecimal(text) ?? parseNumber(text.trim());
    case 'boolean':
      return parseBoolean(text.trim());
    case 'bigint':
      return parseBigInt(text.trim());
    case 'date':
      return parseDate(text.trim());
  }
}

/** What `fromText` gives for the commonest spellings, in which no digit is lost. Undefined for all others. */
export function fromCommonText({ kind, constants }: ScalarShape, text: string): unknown {
  if (kind === 'string') return !constants || constants.includes(text) ? text : undefined;
  if (kind === 'number' || kind === 'integer') return parseShortDecimal(text);
  return kind === 'boolean' && (text === 'true' || text === 'false') ? text === 'true' : undefined;
}

/** In a union the first shape that takes the text wins, but a number gives way where it would drop digits, as of 007. */
function convertForUnion(plan: Plan, text: string): unknown {
  const readings = plan.shapes.filter(isScalar).map((shape) => ({ shape, value: convert(shape, text) }));
  const possible = readings.filter(({ value }) => value !== undefined);
  const allowed = possible.filter(({ shape: { constants, kind }, value }) =>
    constants ? constants.includes(value) : kind !== 'integer' || Number.isInteger(value),
  );
  const dropsDigits = (value: unknown): boolean =>
    typeof value === 'number' && (/^\s*[+-]?0\d/.test(text) || losesPrecision(text, value));
  return (allowed.find(({ value }) => !dropsDigits(value)) ?? allowed.at(0) ?? possible.at(0))?.value;
}

/**
 * The value that text stands for under a plan. Empty text that is no string is absent: undefined, or null if that is
 * allowed. Text that cannot be converted stays text, for the schema to refuse.
 */
export function convertText(plan: Plan, text: string): unknown {
  const value = plan.scalar ? convert(plan.scalar, text) : convertForUnion(plan, text);
  if (value !== undefined) return value;
  if (plan.shapes.some(({ kind }) => kind === 'any')) return text;
  return text.trim() || (plan.nullable ? null : undefined);
}

/** Text for a function of the user's is trimmed, and absent if empty, as any other. It is only not converted. */
function keepText(plan: Plan, text: string): unknown {
  const value = convertText(plan, text);
  if (value === undefined || value === null || typeof value === 'string') return value;
  // A binder warns of this loss, and could not if it happened later.
  if (typeof value === 'number' && losesPrecision(text, value)) return value;
  const chosen = plan.shapes.filter(isScalar).find((shape) => isOfType(shape, value));
  return chosen && !chosen.asWritten ? value : text.trim();
}

/** What a schema is given for XML text: `convertText`, unless it asks for the text as written. */
export function fromText(plan: Plan, text: string): unknown {
  return plan.asWritten ? keepText(plan, text) : convertText(plan, text);
}

/** What a schema is given for a JSON scalar. JSON has no dates or bigints, so those are made from strings and numbers. */
export function fromJson(plan: Plan, value: unknown): unknown {
  for (const shape of plan.shapes) if (isOfType(shape, value)) return value;
  const kind = typeof value === 'string' ? 'date' : 'bigint';
  const shape = shapeOf(plan, kind);
  if (!shape || shape.asWritten) return value;
  if (typeof value === 'string') return parseDate(value.trim()) ?? value;
  return typeof value === 'number' && Number.isSafeInteger(value) ? BigInt(value) : value;
}
