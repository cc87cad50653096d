/** Measures and cuts text in the cells of a terminal. The text has been escaped, so it holds no controls. */
import { eastAsianWidth } from 'get-east-asian-width';

const ASCII = /^[ -~]*$/;
const INVISIBLE = /^(?!\u00ad)[\p{Mn}\p{Me}\p{Default_Ignorable_Code_Point}]$/u;
const EMOJI = /^\p{Emoji_Presentation}|^\p{Emoji}(?:\ufe0f|\p{Emoji_Modifier})/u;
// The vowels and finals of decomposed Hangul share the cells of their initial.
const JAMO_TAIL = /^[\u1160-\u11ff]$/;

/** What a reader sees as one character, so that an emoji or an accent is never cut in half. */
function graphemes(text: string): string[] {
  return ASCII.test(text) ? [...text] : Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);
}

function graphemeWidth(grapheme: string): number {
  if (EMOJI.test(grapheme)) return 2;
  const shown = [...grapheme].filter((character) => !INVISIBLE.test(character) && !JAMO_TAIL.test(character));
  return shown.reduce((cells, character) => cells + eastAsianWidth(character.codePointAt(0) ?? 0), 0);
}

export function widthOf(text: string): number {
  return graphemes(text).reduce((cells, grapheme) => cells + graphemeWidth(grapheme), 0);
}

/** As many as fit beside an ellipsis. */
function fitting(all: readonly string[], cells: number): string[] {
  let used = 1;
  return all.filter((grapheme) => (used += graphemeWidth(grapheme)) <= cells);
}

/** The start of the text, in at most `cells` cells, with an ellipsis where it is cut. */
export function keepStart(text: string, cells: number): string {
  return widthOf(text) <= cells ? text : `${fitting(graphemes(text), cells).join('')}…`;
}

/** The end of the text, in at most `cells` cells, with an ellipsis where it is cut. */
export function keepEnd(text: string, cells: number): string {
  return widthOf(text) <= cells ? text : `…${fitting(graphemes(text).reverse(), cells).reverse().join('')}`;
}

export function padEnd(text: string, cells: number): string {
  return text + ' '.repeat(Math.max(0, cells - widthOf(text)));
}

/** Breaks text into lines at spaces. A word that is wider than a line stays whole. */
export function wrap(text: string, cells: number, firstCells = cells): string[] {
  const [first, ...words] = text.split(' ');
  const lines = [first];
  let room = firstCells - widthOf(first);
  for (const word of words) {
    const width = widthOf(word);
    if (width < room) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
    room = (width < room ? room - 1 : cells) - width;
  }
  return lines;
}
