import type { Diagnostic } from '../events.js';
import { escapeCharacter, UNSAFE } from './escape.js';
import { keepEnd, keepStart, widthOf } from './cell-width.js';

const TAB = '    ';
/** The cells that a long culprit leaves to each side of it. */
const LEAST_CONTEXT = 10;

/** An excerpt as it is shown. */
export interface ShownExcerpt {
  readonly before: string;
  readonly culprit: string;
  readonly after: string;
}

/** Escapes the excerpt as a whole, since what is unsafe may straddle the culprit's edge, and then splits it. */
function escapeAndSplit(excerpt: string, highlight: NonNullable<Diagnostic['highlight']>): ShownExcerpt {
  let { start, end } = highlight;
  const text = excerpt.replace(UNSAFE, (character: string, at: number) => {
    const shown = character === '\t' ? TAB : escapeCharacter(character);
    if (at < highlight.start) start += shown.length - 1;
    if (at < highlight.end) end += shown.length - 1;
    return shown;
  });
  return { before: text.slice(0, start), culprit: text.slice(start, end), after: text.slice(end) };
}

/** Fits an excerpt into `cells`. The culprit has first call on them, and its two sides share the rest. */
export function showExcerpt(excerpt: string, highlight: Diagnostic['highlight'], cells: number): ShownExcerpt {
  const whole = escapeAndSplit(excerpt, highlight ?? { start: 0, end: 0 });
  const [left, right] = [widthOf(whole.before), widthOf(whole.after)];
  const culprit = keepStart(whole.culprit, cells - Math.min(left, LEAST_CONTEXT) - Math.min(right, LEAST_CONTEXT));
  // A fault at the line's end has no text, but its caret needs a cell.
  const rest = cells - Math.max(widthOf(culprit), right === 0 ? 1 : 0);
  const before = keepEnd(whole.before, Math.max(rest - right, Math.ceil(rest / 2)));
  return { before, culprit, after: keepStart(whole.after, rest - widthOf(before)) };
}
