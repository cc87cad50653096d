import { shorten } from '../diagnostics/wording.js';
import type { Diagnostic } from '../events.js';
import type { Paint } from './color.js';
import { escapeLine } from './escape.js';
import { showExcerpt } from './excerpt.js';
import { widthOf, wrap } from './cell-width.js';
import { cut, ordinal, place } from './phrases.js';

/** Frames line up with each other up to line 99,999. */
const LEAST_MARGIN = 5;
/** A path or a schema's message can hold any amount of the input. */
const LONGEST_TEXT = 400;
const INDENT = '  ';

/** How `pretty` draws. */
export interface Canvas {
  readonly paint: Paint;
  /** In cells. */
  readonly width: number;
  /** Whether sentences keep to the width too. In a log, each is better left on one line. */
  readonly wraps?: boolean;
}

function show(text: string): string {
  return escapeLine(cut(text, LONGEST_TEXT));
}

/** The lines of a sentence that follows `lead` and a colon. The first starts with that colon. */
function sentence(lead: string, text: string, { width, wraps }: Canvas): string[] {
  const whole = `: ${show(text)}`;
  const [first, ...rest] = wraps ? wrap(whole, width - INDENT.length, width - widthOf(lead)) : [whole];
  // A word that was harmless inside a line may be a command at the start of one.
  return [first, ...rest.map((line) => INDENT + escapeLine(line))];
}

function headline({ severity, code, message }: Diagnostic, canvas: Canvas): string {
  const lead = `${severity}[${show(code)}]`;
  const lines = sentence(lead, message, canvas).map((line) => canvas.paint('strong', line));
  return canvas.paint(severity, lead) + lines.join('\n');
}

function remark(lead: 'note' | 'hint', text: string, canvas: Canvas): string {
  return canvas.paint('strong', lead) + sentence(lead, text, canvas).join('\n');
}

/** `2nd "line" record (A-17), /price`. The type is set apart, or one called `line` or `column` would pass for a place. */
function subject({ record, path }: Diagnostic): string {
  if (!record) return path ?? '';
  const type = record.type === 'record' ? '' : `"${record.type}" `;
  const label = record.label ? ` (${shorten(record.label)})` : '';
  return `${ordinal(record.index + 1)} ${type}record${label}${path ? `, ${path}` : ''}`;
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
  const { location, related = [], hint } = diagnostic;
  const { paint } = canvas;
  const margin = Math.max(LEAST_MARGIN, String(location.line).length);
  const arrow = paint('margin', '-->'.padStart(margin + 1));
  const [where, what] = [show(place(diagnostic)), show(subject(diagnostic))];
  const indent = ' '.repeat(margin + 2);
  const gap = canvas.wraps && widthOf(`${indent}${where}   ${what}`) > canvas.width ? `\n${indent}` : '   ';
  const lines = [
    headline(diagnostic, canvas),
    `${arrow} ${where}${gap}${what}`.trimEnd(),
    ...sourceLines(diagnostic, margin, canvas),
    ...related.flatMap((other) => [remark('note', other.message, canvas), `${arrow} ${show(place(other))}`]),
    ...(hint === undefined ? [] : [remark('hint', hint, canvas)]),
  ];
  return `${lines.join('\n')}\n\n`;
}
