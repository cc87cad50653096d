import type { Diagnostic } from '../events.js';
import { github, json, pretty, type Reporter, sarif, short } from '../report/index.js';
import { complaint } from './exit.js';
import type { CheckFlags } from './flags.js';
import type { Channel, Streams } from './streams.js';

const REPORTERS = { pretty, short, json, sarif, github };

/** One report for all the files. A file that cannot be read gets one plain line on standard error. */
export function openReport(style: CheckFlags['report'], channel: Channel, { stderr }: Streams): Reporter {
  const reporter = REPORTERS[style](channel, { keepOpen: true });
  const unreadable = (diagnostic: Diagnostic): unknown => {
    // A program that parses the report must find the failure in it, and nothing else.
    const reported = style === 'pretty' ? undefined : reporter.diagnostic(diagnostic);
    if (style !== 'pretty' && channel === stderr) return reported;
    return stderr.write(complaint(`${diagnostic.source}: ${diagnostic.message}`.replaceAll('\n', '\\n')));
  };
  return {
    ...reporter,
    diagnostic: (diagnostic) => (diagnostic.code === 'input/io' ? unreadable : reporter.diagnostic)(diagnostic),
  };
}
