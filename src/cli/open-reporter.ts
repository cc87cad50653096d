/** Opens the command's reports: the one on the terminal, and beside it the one of `--report-file`. */
import { extname } from 'node:path';
import type { Diagnostic } from '../events.js';
import { csv, github, json, pretty, type PrettyOptions, type Reporter, sarif, short } from '../report/index.js';
import { complaint } from './exit.js';
import type { ReportStyle } from './flags.js';
import { type OpenFile, openWhole } from './output/output-file.js';
import type { OutputTarget } from './output/output-target.js';
import type { OutputSink } from './output/output.js';
import type { Streams } from './standard-streams.js';

const AT_HAND = { pretty, short, json, sarif, github, csv };

const BY_EXTENSION: Readonly<Partial<Record<string, ReportStyle>>> = {
  '.html': 'html',
  '.htm': 'html',
  '.csv': 'csv',
  '.sarif': 'sarif',
  '.json': 'json',
  '.jsonl': 'json',
  '.ndjson': 'json',
};

/** One report for all the files. */
async function create(style: ReportStyle, sink: OutputSink, options?: PrettyOptions): Promise<Reporter> {
  const reporter = style === 'html' ? (await import('../report/html/index.js')).html : AT_HAND[style];
  return reporter(sink, { ...options, keepOpen: true });
}

/** A file that cannot be read gets one plain line on standard error. */
export async function openReporter(style: ReportStyle, stream: OutputSink, { stderr }: Streams): Promise<Reporter> {
  const reporter = await create(style, stream);
  const unreadable = (diagnostic: Diagnostic): unknown => {
    // A program that parses the report must find the failure in it, and nothing else.
    const reported = style === 'pretty' ? undefined : reporter.diagnostic(diagnostic);
    if (style !== 'pretty' && stream === stderr) return reported;
    return stderr.write(complaint(`${diagnostic.source}: ${diagnostic.message}`.replaceAll('\n', '\\n')));
  };
  return {
    ...reporter,
    diagnostic: (diagnostic) => (diagnostic.code === 'input/io' ? unreadable : reporter.diagnostic)(diagnostic),
  };
}

/** Gives a promise only if there is one to wait for. */
function both(...results: unknown[]): unknown {
  return results.some(Boolean) ? Promise.all(results) : undefined;
}

/** The command's reports. */
export interface Reports {
  readonly reporter: Reporter;
  /** Whether the terminal's is for a person, who can be told more beside it. */
  readonly isPretty: boolean;
  /** Puts the report's file in its place, once the reporter is closed. */
  commit(): Promise<void>;
  /** Takes back a file that has not been committed. */
  discard(): void;
}

/**
 * `stream` is where the command reports as a rule. With a `target`, the style that is `named` is that file's, and the
 * stream gets the usual report.
 */
export async function openReports(
  named: ReportStyle | undefined,
  target: OutputTarget | undefined,
  stream: OutputSink,
  streams: Streams,
  open: OpenFile = openWhole,
): Promise<Reports> {
  const style = named ?? BY_EXTENSION[extname(target?.name ?? '').toLowerCase()] ?? 'pretty';
  const file = target && open(target, streams);
  const ending = { commit: async () => file?.commit(), discard: () => file?.discard() };
  // Two reports in one stream would spoil each other.
  if (!file || file.output === stream.output) {
    return { ...ending, reporter: await openReporter(style, stream, streams), isPretty: style === 'pretty' };
  }
  const usual = await openReporter('pretty', stream, streams);
  const filed = await create(style, file, file.isTTY ? {} : { color: false });
  const reporter: Reporter = {
    diagnostic: (diagnostic) => both(usual.diagnostic(diagnostic), filed.diagnostic(diagnostic)),
    progress: filed.progress,
    end: (summary) => both(usual.end(summary), filed.end(summary)),
    close: () => both(usual.close(), filed.close()),
  };
  return { ...ending, reporter, isPretty: true };
}
