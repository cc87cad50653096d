import { escapeLine } from './escape.js';
import { recordOf } from './phrases.js';
import { lineReporter, type Reporter } from './reporter.js';
import type { Sink } from './sink.js';
import { stringifier } from './stringify.js';

/** Writes each diagnostic as one line of JSON, with all its fields. A bigint keeps its digits. */
export function json(sink: Sink): Reporter {
  const stringify = stringifier();
  return lineReporter(sink, (diagnostic) => escapeLine(stringify({ ...diagnostic, record: recordOf(diagnostic) })));
}
