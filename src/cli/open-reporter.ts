import type { Diagnostic } from '../events.js';
import { github, json, pretty, type Reporter, sarif, short } from '../report/index.js';
import { complaint } from './exit.js';
import type { CheckFlags } from './flags.js';
import type { OutputSink } from './output/output.js';
import type { Streams } from './standard-streams.js';

const REPORTERS = { pretty, short, json, sarif, github };

/** One report for all the files. A file that cannot be read gets one plain line on standard error. */
export function openReporter(style: CheckFlags['report'], stream: OutputSink, { stderr }: Streams): Reporter {
  const reporter = REPORTERS[style](stream, { keepOpen: true });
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
