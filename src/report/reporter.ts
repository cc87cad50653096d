import type { Diagnostic, Progress, Summary } from '../events.js';
import { type Sink, writerFor } from './sink.js';

/** A visitor that reports diagnostics. Its methods need no `this`, so it can be spread into a visitor of your own. */
export interface Reporter {
  readonly diagnostic: (diagnostic: Diagnostic) => unknown;
  /** Only a reporter that needs to know the sources and their lengths has it. */
  readonly progress?: (progress: Progress) => unknown;
  readonly end: (summary: Summary) => unknown;
  /**
   * Writes the report's ending, if it has one and it is not yet written. The end of a read and a fatal fault do so by
   * themselves. Call it under `keepOpen`, or after a read that was aborted or whose callback threw.
   */
  readonly close: () => unknown;
}

/** For the reporters whose report has an ending. */
export interface ReporterOptions {
  /** Makes one report of several reads, which only `close()` ends. `false` by default. */
  readonly keepOpen?: boolean;
}

/** Composes the text of one report, piece by piece. */
export interface Composer {
  add(diagnostic: Diagnostic): string;
  progress?(progress: Progress): void;
  count?(summary: Summary): void;
  ending(): string;
}

/** A reporter that has no ending. */
export function eachDiagnostic(diagnostic: Reporter['diagnostic']): Reporter {
  return { diagnostic, end: () => undefined, close: () => undefined };
}

export function lineReporter(sink: Sink, line: (diagnostic: Diagnostic) => string): Reporter {
  const write = writerFor(sink);
  return eachDiagnostic((diagnostic) => write(`${line(diagnostic)}\n`));
}

/** A reporter with an ending. An event after the ending starts a new report. */
export function closingReporter(sink: Sink, start: () => Composer, { keepOpen = false }: ReporterOptions): Reporter {
  const write = writerFor(sink);
  let open: Composer | undefined = start();
  const finish = (): string => {
    const text = open?.ending() ?? '';
    open = undefined;
    return text;
  };
  return {
    ...(open.progress && { progress: (progress) => (open ??= start()).progress?.(progress) }),
    diagnostic(diagnostic) {
      const text = (open ??= start()).add(diagnostic);
      // No `end` follows a fatal fault.
      return write(diagnostic.severity === 'fatal' && !keepOpen ? text + finish() : text);
    },
    end(summary) {
      (open ??= start()).count?.(summary);
      return keepOpen ? undefined : write(finish());
    },
    close: () => write(finish()),
  };
}
