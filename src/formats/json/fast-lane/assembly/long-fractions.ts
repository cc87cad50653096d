/**
 * Converts numbers of more digits than one division rounds rightly. Coordinates and measurements are written so by the
 * million. `model/precision.ts` has the rule of when digits are kept, and decides whatever is not clear here.
 */

/** Up to here an integer is safe. */
const LARGEST_VALUE: f64 = 9007199254740991;
/** Far more than the relative error of a correction. */
const SLACK: f64 = 1e-9;

/** The upper half of a double's bits. The product of two such halves is exact. */
function upperHalf(number: f64): f64 {
  const shifted = number * 134217729;
  return shifted - (shifted - number);
}

/** What the rounding of `a * b` has lost, by Dekker's method. */
function productError(a: f64, b: f64): f64 {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** The double nearest to `digits / scale`, if it is clear which that is, and that it gives the digits back. Else NaN. */
export function keptQuotient(digits: i64, scale: f64): f64 {
  const rounded = digits as f64;
  const guess = rounded / scale;
  const remainder = rounded - guess * scale - productError(guess, scale) + ((digits - (rounded as i64)) as f64);
  const correction = remainder / scale;
  const quotient = guess + correction * (1 + SLACK);
  const isClear = quotient === guess + correction * (1 - SLACK) && abs(quotient) <= LARGEST_VALUE;
  return isClear && abs(remainder - (quotient - guess) * scale) < 0.499 ? quotient : NaN;
}
