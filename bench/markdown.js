export const MEBIBYTE = 2 ** 20;

/** A table with padded columns, which reads as well in a terminal as rendered. */
export function table(headings, rows) {
  const widths = headings.map((heading, column) =>
    Math.max(3, heading.length, ...rows.map((row) => row[column].length)),
  );
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [headings, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}

export const verdict = (met) => (met ? 'met' : '**missed**');

export const FAILED = '**failed**';

export const fixed = (number, digits = 0) => (Number.isFinite(number) ? number.toFixed(digits) : '-');
