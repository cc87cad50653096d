/** V8 copies a shorter slice. A longer one is a view that keeps its whole parent alive. */
const SHORTEST_VIEW = 13;

/** A surrogate that stands alone, and so is no character. */
export const HALF_A_PAIR = /[\ud800-\udbff](?![\udc00-\udfff])|(?<![\ud800-\udbff])[\udc00-\udfff]/;

/** A copy of the text that keeps no larger string alive. */
export function detach(text: string): string {
  return text.length < SHORTEST_VIEW ? text : ` ${text}`.slice(1);
}

/** The engine's own copy of a string: it is quick as a key, compares by identity, and pins no input. */
export function intern(text: string): string {
  return Object.keys({ __proto__: null, [text]: true })[0];
}

/** White space, as XML and JSON both define it. */
export function isSpace(code: number): boolean {
  return code === 32 || code === 10 || code === 9 || code === 13;
}

export function isBlank(text: string): boolean {
  for (let i = 0; i < text.length; i++) if (!isSpace(text.charCodeAt(i))) return false;
  return true;
}

/** How many more bytes than one a UTF-16 unit takes in UTF-8. The two halves of a pair take four together. */
function extraBytes(code: number): number {
  return code < 0x80 ? 0 : code < 0x800 || (code & 0xf800) === 0xd800 ? 1 : 2;
}

export function utf8Length(text: string): number {
  let length = text.length;
  for (let i = text.search(/[^\0-\x7f]|$/); i < text.length; i++) length += extraBytes(text.charCodeAt(i));
  return length;
}
