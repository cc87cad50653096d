/** Makes the input's text harmless in a terminal and in a log. */

/**
 * Controls, line separators, marks that reorder text, and halves of a surrogate pair. Also the start of `##[` and
 * `##vso[`, which the runners of GitHub and Azure take for a command anywhere in a line.
 */
export const UNSAFE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]|#(?=#(?:vso)?\[)/giu;

const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** The character as JSON would escape it. */
export function escapeCharacter(character: string): string {
  return SHORT_ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** One line that only shows text, wherever it stands. Compact JSON keeps its meaning. */
export function escapeLine(text: string): string {
  // A line that starts with :: is a workflow command.
  return text.replace(UNSAFE, escapeCharacter).replace(/^(\s*):(?=:)/, '$1\\u003a');
}
