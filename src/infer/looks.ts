/** What a string may look like that is no number or date as it stands. The first that fits holds. */
const LOOKS = {
  'either-comma': /^-?[1-9]\d{0,2},\d{3}$/,
  'either-point': /^-?[1-9]\d{0,2}\.\d{3}$/,
  'decimal-comma': /^-?\d+,\d+$/,
  'grouped-comma': /^-?[1-9]\d{0,2}(?:(?:\.\d{3})+,\d+|(?:\.\d{3}){2,})$/,
  'dd.MM.yyyy': /^[0-3]?\d\.[01]?\d\.\d{4}$/,
  'dd.MM.yyyy HH:mm': /^[0-3]?\d\.[01]?\d\.\d{4} \d\d?:\d\d$/,
  'dd.MM.yyyy HH:mm:ss': /^[0-3]?\d\.[01]?\d\.\d{4} \d\d?:\d\d:\d\d$/,
};

export type Look = keyof typeof LOOKS;

// The cast only names the keys.
export const LOOK_KINDS = Object.keys(LOOKS) as Look[];

export function lookOf(text: string): Look | undefined {
  return LOOK_KINDS.find((look) => LOOKS[look].test(text));
}
