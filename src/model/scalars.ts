import { parseDate } from './dates.js';
import { isScalar, type Plan, type ScalarShape } from './plans/plan.js';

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
    } else if (text[i] === '.' && scale === 0 && i > 0) {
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

export function parseBoolean(text: string): boolean | undefined {
  const word = text === 'true' || text === 'false' || text.length > 5 ? text : text.toLowerCase();
  return word === 'true' || word === '1' ? true : word === 'false' || word === '0' ? false : undefined;
}

/** Whether `number` was read from an integer too long for it. */
export function losesPrecision(text: string, number: number): boolean {
  return Math.abs(number) > Number.MAX_SAFE_INTEGER && /^[+-]?\d+(?:\.0*)?$/.test(text.trim());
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
export function fromText(plan: Plan, text: string): unknown {
  const value = plan.scalar ? convert(plan.scalar, text) : convertForUnion(plan, text);
  if (value !== undefined) return value;
  if (plan.shapes.some(({ kind }) => kind === 'any')) return text;
  return text.trim() || (plan.nullable ? null : undefined);
}
