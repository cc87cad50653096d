/** Whether a double has kept the digits that it was read from. */

/** Below this a double has fewer digits. It takes six characters to get there, as in `1e-309`. */
const LEAST_NORMAL = 2 ** -1022;
/** The most that `toPrecision` takes. */
const MOST_PRINTED_DIGITS = 100;
const POINT = 46;
const MINUS = 45;

/** Whether `number` was read from an integer too long for it. */
export function losesPrecision(text: string, number: number): boolean {
  return Math.abs(number) > Number.MAX_SAFE_INTEGER && /^[+-]?\d+(?:\.0*)?$/.test(text.trim());
}

/** The digits of a decimal, from the first to the last that is not zero. */
function significantDigits(decimal: string): string {
  const digits = decimal.replace(/[eE].*/s, '').replace(/\D/g, '');
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end).replace(/^0+/, '');
}

/** Whether some correct way to print `number` gives these digits: its shortest, or rounding to their count. */
function givesBack(number: number, digits: string): boolean {
  if (digits === significantDigits(String(number))) return true;
  if (digits === '' || digits.length > MOST_PRINTED_DIGITS) return false;
  if (digits === significantDigits(number.toPrecision(digits.length))) return true;
  // At an exact half JavaScript rounds up, where C may round down.
  return `${digits}5` === significantDigits(number.toPrecision(MOST_PRINTED_DIGITS));
}

/** The upper half of a double's bits. The product of two such halves is exact. */
function upperHalf(number: number): number {
  const shifted = number * (2 ** 27 + 1);
  return shifted - (shifted - number);
}

/** What the rounding of `a * b` has lost, by Dekker's method. */
function productError(a: number, b: number): number {
  const [aHigh, bHigh] = [upperHalf(a), upperHalf(b)];
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/**
 * Whether `number` is clearly within half a unit of the last digit of a plain decimal of up to 17 digits. Coordinates
 * and measurements are written so by the million, and to print each again would take several times as long as the read.
 */
function isClearlyKept(text: string, number: number): boolean {
  // The digits, as an integer, are `high * shift + low`. No double holds that, but each part is exact.
  let high = 0;
  let low = 0;
  let shift = 1;
  let scale = 0;
  for (let i = text.charCodeAt(0) === MINUS ? 1 : 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === POINT) {
      scale = 1;
      continue;
    }
    if (code < 48 || code > 57) return false;
    scale *= 10;
    if (high < 1e8) {
      high = high * 10 + (code - 48);
    } else {
      low = low * 10 + (code - 48);
      shift *= 10;
    }
  }
  if (shift > 1e8 || scale > 1e22) return false;
  const size = Math.abs(number);
  return Math.abs(size * scale - high * shift - low + productError(size, scale)) < 0.499;
}

/**
 * Whether `number` was read from a fraction or an exponent form whose significant digits it does not give back.
 * A long integer and an overflow are not that: they lose precision.
 */
export function isRounded(text: string, number: number): boolean {
  // Beside a point or an `e`, so short a text has at most 15 digits, and a double of normal size keeps that many.
  if (text.length <= 16 && (Math.abs(number) >= LEAST_NORMAL || text.length <= 5)) return false;
  if (isClearlyKept(text, number) || !Number.isFinite(number)) return false;
  if (/^\s*[+-]?\d+(?:\.0*)?\s*$/.test(text)) return false;
  return text !== String(number) && !givesBack(number, significantDigits(text));
}

/** What `number` has lost of the plain decimal that it was read from, if anything. */
export function lossOf(text: string, number: number): 'model/precision-loss' | 'model/rounded' | undefined {
  return losesPrecision(text, number) ? 'model/precision-loss' : isRounded(text, number) ? 'model/rounded' : undefined;
}
