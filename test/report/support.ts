import type { Diagnostic, Summary } from '../../src/events.js';
import type { Reporter, Sink } from '../../src/report/index.js';

export const PRICE: Diagnostic = {
  kind: 'diagnostic',
  code: 'model/type',
  severity: 'error',
  message: 'price must be a number, found "12,50"',
  source: 'feed.xml',
  location: { line: 88412, column: 12, offset: 3_000_000 },
  hint: 'write the decimal mark as a point, or convert it in a handler',
  excerpt: '    <price>12,50</price>',
  highlight: { start: 11, end: 16 },
  record: { type: 'product', index: 14735 },
  path: '/price',
  value: '12,50',
};

export const FIRST_USE = { message: 'it is first used here', source: 'old.xml', location: at(7, 3) };

export function at(line, column) {
  return { line, column, offset: 0 };
}

/** A diagnostic with only the fields that every one has, and then `fields`. */
export function bare(fields: Partial<Diagnostic> = {}): Diagnostic {
  const always = { code: 'xml/syntax', message: 'wrong', source: 'a.xml', location: at(1, 1) };
  return { kind: 'diagnostic', severity: 'error', ...always, ...fields };
}

export function summary(nodes = 0, rejected = 0): Summary {
  const counts = { verbose: 0, info: 0, warning: 0, error: rejected, fatal: 0 };
  return { kind: 'end', ok: rejected === 0, nodes, rejected, counts, bytes: 0, stopped: false };
}

export function memorySink(traits = {}) {
  const sink = { ...traits, text: '', write: (text) => void (sink.text += text) };
  return sink;
}

/** What a reporter writes for these events. */
export function written(create: (sink: Sink) => Reporter, events: Iterable<Diagnostic | Summary>): string {
  const sink = memorySink();
  const reporter = create(sink);
  for (const event of events) {
    if (event.kind === 'end') reporter.end(event);
    else reporter.diagnostic(event);
  }
  return sink.text;
}

export const lines = (...all: string[]) => all.map((line) => `${line}\n`).join('');
