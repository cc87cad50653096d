import type { Diagnostic } from '../events.js';
import { escapeLine } from './escape.js';
import { lineReporter, type Reporter } from './reporter.js';
import type { Sink } from './sink.js';
import { labelledMessage, place } from './phrases.js';

export function shortLine(diagnostic: Diagnostic): string {
  return escapeLine(`${place(diagnostic)}: ${diagnostic.severity} ${diagnostic.code}: ${labelledMessage(diagnostic)}`);
}

/** Writes each diagnostic as `file:line:column: severity code: message`, which editors can follow. */
export function short(sink: Sink): Reporter {
  return lineReporter(sink, shortLine);
}
