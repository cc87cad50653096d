/** Numbers with another decimal mark, or with their thousands in groups. */
import { quote } from '../../diagnostics/wording.js';

/** Gives a number in the form that JavaScript reads, or undefined for text that does not keep to the marks. */
export type NumberReader = (text: string) => string | undefined;

const SPACES = ' \u00a0\u2007\u202f';

function checkMark(key: string, mark: string): void {
  if (!/^[^\p{L}\p{N}\p{C}+-]$/u.test(mark) || (key === 'decimal' && /\s/.test(mark)))
    throw new TypeError(`notation.${key} must be one mark, such as "," or ".", found ${quote(mark)}`);
}

function anyOf(marks: string): string {
  return `[${marks.replace(/[\\\]^]/g, '\\$&')}]`;
}

export function numberReader(given: string | undefined, thousands: string | undefined): NumberReader {
  const decimal = given ?? '.';
  checkMark('decimal', decimal);
  if (thousands !== undefined) checkMark('thousands', thousands);
  if (decimal === thousands) {
    const advice = given === undefined ? ', as the decimal mark is by default; give decimal too' : '';
    throw new TypeError(`notation.decimal and notation.thousands are both ${quote(decimal)}${advice}`);
  }
  const separator = thousands && anyOf(SPACES.includes(thousands) ? SPACES : thousands);
  const whole = separator ? String.raw`\d*|[1-9]\d{0,2}(?:${separator}\d{3})+` : String.raw`\d*`;
  const form = new RegExp(String.raw`^([+-]?)(${whole})(?:${anyOf(decimal)}(\d*))?([eE][+-]?\d+)?$`, 'u');
  return (text) => {
    const match: readonly (string | undefined)[] = form.exec(text) ?? [];
    const [, sign, digits = '', fraction, exponent = ''] = match;
    if (digits === '' && !fraction) return undefined;
    return `${sign}${digits.replace(/\D/g, '')}${fraction === undefined ? '' : `.${fraction}`}${exponent}`;
  };
}
