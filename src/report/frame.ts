import type { Diagnostic } from '../events.js';
import type { Paint } from './color.js';
import { escapeLine } from './escape.js';
import { showExcerpt } from './excerpt.js';
import { widthOf } from './cell-width.js';
import { ordinal, place } from './phrases.js';

/** Frames line up with each other up to line 99,999. */
const LEAST_MARGIN = 5;
/** A path or a schema's message can hold any amount of the input. */
const LONGEST_TEXT = 400;

/** How `pretty` draws. */
export interface Canvas {
  readonly paint: Paint;
  /** In cells. */
  readonly width: number;
}

function show(text: string): string {
  return escapeLine(text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT).toWellFormed()}…` : text);
}

/** `2nd "line" record, /price`. The type is set apart, or one called `line` or `column` would pass for a place. */
function subject({ record, path }: Diagnostic): string {
  if (!record) return path ?? '';
  const type = record.type === 'record' ? '' : `"${record.type}" `;
  return `${ordinal(record.index + 1)} ${type}record${path ? `, ${path}` : ''}`;
}

function sourceLines(diagnostic: Diagnostic, margin: number, { paint, width }: Canvas): string[] {
  const { excerpt, highlight, location, severity } = diagnostic;
  if (excerpt === undefined || excerpt === '') return [];
  const bar = (label: string): string => paint('margin', `${label.padStart(margin)} |`);
  const { before, culprit, after } = showExcerpt(excerpt, highlight, width - margin - ' | '.length);
  const lines = [bar(''), `${bar(String(location.line))} ${before}${culprit}${after}`];
  const carets = paint(severity, '^'.repeat(Math.max(1, widthOf(culprit))));
  return highlight ? [...lines, `${bar('')} ${' '.repeat(widthOf(before))}${carets}`] : lines;
}

/** One diagnostic as a compiler would show it, with an empty line after it. */
export function frame(diagnostic: Diagnostic, canvas: Canvas): string {
  const { severity, code, message, location, related = [], hint } = diagnostic;
  const { paint } = canvas;
  const margin = Math.max(LEAST_MARGIN, String(location.line).length);
  const arrow = paint('margin', '-->'.padStart(margin + 1));
  const lines = [
    paint(severity, `${severity}[${show(code)}]`) + paint('strong', `: ${show(message)}`),
    `${arrow} ${show(place(diagnostic))}   ${show(subject(diagnostic))}`.trimEnd(),
    ...sourceLines(diagnostic, margin, canvas),
    ...related.flatMap((other) => [
      `${paint('strong', 'note')}: ${show(other.message)}`,
      `${arrow} ${show(place(other))}`,
    ]),
    ...(hint === undefined ? [] : [`${paint('strong', 'hint')}: ${show(hint)}`]),
  ];
  return `${lines.join('\n')}\n\n`;
}
