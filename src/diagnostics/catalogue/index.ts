import type { Entry } from './entry.js';
import { INPUT } from './input.js';
import { JSON_CODES } from './json.js';
import { MODEL } from './model.js';
import { XML } from './xml.js';

/** Every code, with its default severity, wording and explanation. */
export const CATALOGUE = { ...INPUT, ...XML, ...JSON_CODES, ...MODEL };

/** One of millrace's own diagnostic codes. */
export type Code = keyof typeof CATALOGUE;

/** What the wording of a code is made from. */
export type MessageParameters<C extends Code> = (typeof CATALOGUE)[C] extends Entry<infer P extends object> ? P : never;

export const CODES = Object.keys(CATALOGUE) as readonly Code[];

export function isCode(code: string): code is Code {
  return Object.hasOwn(CATALOGUE, code);
}

export function familyOf(code: string): string {
  return code.split('/', 1)[0];
}

/** Whether the code, or `family/*`, is in one of our families. All others are the user's. */
export function isOurFamily(code: string): boolean {
  return CODES.some((ours) => familyOf(ours) === familyOf(code));
}
