/** What selects a data set's records in millrace. NDJSON needs nothing. */
export function selector({ format, path, select }) {
  if (select) return select;
  if (format === 'xml') return `/${path.join('/')}`;
  return format === 'json' ? `$['${path[0]}'][*]` : undefined;
}
