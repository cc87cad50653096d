/** What a table's writer can report. These are not in the catalogue, which every read carries, in a browser too. */
import type { Entry } from '../diagnostics/catalogue/entry.js';

export const OUTPUT_CODES = {
  'output/no-column': {
    severity: 'warning',
    meaning:
      'A record has a field that its schema lets through and does not name, so the table has no column for it. ' +
      'It is left out of every row. Each path is reported once.',
    fix: 'Add the field to the schema, or write NDJSON.',
  },
  'output/misfit': {
    severity: 'error',
    meaning: 'A column cannot hold a value, such as an integer past 64 bits in Parquet. The row has null in its place.',
    fix: 'Give the field another type in the schema, such as a string of the format decimal, or write NDJSON.',
  },
  'output/inexact': {
    severity: 'warning',
    meaning:
      'A column keeps only a part of a value: a time is cut to microseconds, half a surrogate pair is replaced, JSON ' +
      'text has no form for a Map, a Set or NaN, or an inferred schema leaves out markup. Each column is reported once.',
    fix: 'Give the field a type in the schema that keeps it all, or write NDJSON.',
  },
} as const satisfies Record<string, Pick<Entry<never>, 'severity' | 'meaning' | 'fix'>>;

export type OutputCode = keyof typeof OUTPUT_CODES;
