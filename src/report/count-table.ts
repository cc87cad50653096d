import { escapeLine } from './escape.js';
import type { Canvas } from './frame.js';
import { type Group, total } from './diagnostic-groups.js';
import { keepEnd, keepStart, padEnd, widthOf } from './cell-width.js';
import { counted, grouped } from './phrases.js';

const MOST_ROWS = 12;
const GAP = '  ';

type Row = readonly [code: string, path: string, count: string, first: string];

const HEADINGS: Row = ['code', 'path', 'count', 'first at'];

function rowOf({ code, path, count, first }: Group): Row {
  return [escapeLine(code), escapeLine(path), grouped(count), escapeLine(first)];
}

/** Where the table is too wide, the path and the place share what the code and the count leave. */
function columnWidths(rows: readonly Row[], width: number): number[] {
  const [longestCode, path, count, first] = HEADINGS.map((_, i) => Math.max(...rows.map((row) => widthOf(row[i]))));
  const code = Math.min(longestCode, Math.floor(width * 0.4));
  const rest = width - code - count - 3 * GAP.length;
  const fittedPath = Math.min(path, Math.max(rest - first, Math.floor(rest / 2)));
  return [code, fittedPath, count, rest - fittedPath];
}

/** The closing table of `pretty`, as lines. */
export function table(groups: readonly Group[], { paint, width }: Canvas): string[] {
  const [shown, others] = [groups.slice(0, MOST_ROWS), groups.slice(MOST_ROWS)];
  const widths = columnWidths([HEADINGS, ...shown.map(rowOf)], width);
  const line = ([code, path, count, first]: Row, paintCode: (text: string) => string): string =>
    [
      paintCode(padEnd(keepStart(code, widths[0]), widths[0])),
      padEnd(keepEnd(path, widths[1]), widths[1]),
      count.padStart(widths[2]),
      keepEnd(first, widths[3]),
    ].join(GAP);
  const lines = [
    paint('strong', line(HEADINGS, String)),
    ...shown.map((group) => line(rowOf(group), (code) => paint(group.severity, code))),
  ];
  return others.length === 0 ? lines : [...lines, `and ${counted(total(others), 'other diagnostic')}`];
}
