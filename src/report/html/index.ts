/** The page for whoever made the file. Events go into a tally, from which the page is drawn at the close. */
import { counted } from '../phrases.js';
import { closingReporter, type Composer, type Reporter, type ReporterOptions } from '../reporter.js';
import type { Sink } from '../sink.js';
import { kindSections } from './kinds.js';
import { markup, shortName } from './markup.js';
import { stripSection } from './strips.js';
import { STYLE } from './style.js';
import { Tally } from './tally.js';
import { header, verdictOf } from './verdict.js';

/** More strips than this go to the end, where they keep nobody from the fixes. */
const MOST_STRIPS_ON_TOP = 6;

function page(tally: Tally): string {
  const [totals, files, kinds] = [tally.totals(), tally.files(), tally.kinds()];
  const verdict = verdictOf(totals, files);
  const checked = files.length === 1 ? shortName(files[0].name) : counted(files.length, 'file');
  const subject = files.length === 0 ? 'Check of data' : `Check of ${checked}`;
  const isOfOneFile =
    files.length === 1 && kinds.every(({ examples }) => examples.every(({ source }) => source === files[0].name));
  const { overview, details } = kindSections(kinds, !isOfOneFile);
  const strips = stripSection(files, totals.unlisted === 0 && !totals.isCutShort);
  const hasFewStrips = files.filter(({ stretches }) => stretches.size > 0).length <= MOST_STRIPS_ON_TOP;
  return markup`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${subject}: ${verdict.headline}</title>
    <link rel="icon" href="data:,">
    <style>${STYLE}</style>
    </head>
    <body>
    <main>
    ${header(verdict, subject, totals, files)}
    ${overview}${hasFewStrips ? [strips, details] : [details, strips]}</main>
    <footer>A <b>record</b> is one entry of a file, such as a product or an order. One with an error may be rejected as
    a whole, and one record can have several faults. Lines and columns count from 1, as in a text editor; in a
    compressed file they are those of the unpacked text. Checked with millrace.</footer>
    </body>
    </html>\n`.html;
}

function pageComposer(): Composer {
  const tally = new Tally();
  return {
    add(diagnostic) {
      tally.add(diagnostic);
      return '';
    },
    progress: (progress) => tally.progress(progress),
    count: (summary) => tally.count(summary),
    ending: () => page(tally),
  };
}

/**
 * Writes one page to send to whoever made the input, when the reporter closes. It needs no script and no network, and
 * stays under 1 MB however many faults there are.
 */
export function html(sink: Sink, options: ReporterOptions = {}): Reporter {
  return closingReporter(sink, pageComposer, options);
}
