/** The top of the page: what came of the check, in one sentence and a few figures. */
import { counted, grouped } from '../phrases.js';
import type { FileTally } from './file-tally.js';
import type { Example } from './kind-tally.js';
import { fileName, isolated, type Markup, markup, type Part } from './markup.js';
import type { Totals } from './tally.js';

const MOST_STOPS = 5;

export interface Verdict {
  readonly tone: 'error' | 'warning' | 'ok';
  readonly headline: string;
  readonly advice?: string;
}

const wasOrWere = (count: number): string => (count === 1 ? 'was' : 'were');

export function verdictOf(totals: Totals, files: readonly FileTally[]): Verdict {
  const { accepted, rejected, errors, warnings, isCutShort } = totals;
  const unread = files.filter(({ fatal }) => fatal).length;
  const advice = `Please correct the errors below, and send the ${files.length > 1 ? 'files' : 'file'} again.`;
  if (rejected > 0) {
    const share = `${accepted === 0 && rejected > 1 ? 'All' : `${grouped(rejected)} of`} ${counted(accepted + rejected, 'record')}`;
    return { tone: 'error', headline: `${share} ${wasOrWere(rejected)} rejected`, advice };
  }
  if (unread > 0) {
    const subject = files.length > 1 ? `${grouped(unread)} of ${counted(files.length, 'file')}` : 'The file';
    return { tone: 'error', headline: `${subject} could not be read to the end`, advice };
  }
  if (errors > 0) return { tone: 'error', headline: `${counted(errors, 'error')} ${wasOrWere(errors)} found`, advice };
  if (isCutShort) return { tone: 'warning', headline: 'No errors so far' };
  if (warnings > 0) {
    const headline = `No errors, but ${counted(warnings, 'warning')}`;
    return {
      tone: 'warning',
      headline,
      advice: 'No record was rejected. Please look at the warnings before you send more.',
    };
  }
  return { tone: 'ok', headline: 'No faults were found', advice: 'There is nothing to correct.' };
}

/** Never 0% or 100% unless it is exactly so. */
function percent(part: number, whole: number): string {
  const tenths = Math.round((part / whole) * 1000);
  if (tenths === 0 && part > 0) return 'under 0.1%';
  return tenths === 1000 && part < whole ? 'over 99.9%' : `${tenths / 10}%`;
}

function figure(count: number, name: string, tone: string, remark: string): Markup {
  return markup`<div class="${count > 0 ? tone : 'none'}"><dt>${name}</dt><dd><b>${grouped(count)}</b> ${count > 0 && remark}</dd></div>\n`;
}

function figures({ accepted, rejected, errors, warnings, isCutShort }: Totals): Markup {
  const records = accepted + rejected;
  const share = (part: number): string => percent(part, records);
  // A read that fails gives no count of its records.
  const ofRecords = (records > 0 || !isCutShort) && [
    figure(accepted, 'Records accepted', 'ok', share(accepted)),
    figure(rejected, 'Records rejected', 'error', share(rejected)),
  ];
  const ofFaults = [
    figure(errors, 'Errors', 'error', 'must be corrected'),
    figure(warnings, 'Warnings', 'warning', 'worth a look'),
  ];
  return markup`<dl class="figures">\n${ofRecords}${ofFaults}</dl>`;
}

function stop({ source, location, message }: Example): Markup {
  const what =
    location.offset === 0 ? 'was not checked:' : `was not read to the end. The check stopped at line ${location.line}:`;
  return markup`<b>${fileName(source)}</b> ${what} ${isolated(message)}.`;
}

/** All that makes the figures less than the whole truth. */
function caveats({ isCutShort, unlisted }: Totals, files: readonly FileTally[]): Part[] {
  const stops = files.flatMap(({ fatal }) => fatal ?? []);
  const others = stops.length - MOST_STOPS;
  return [
    ...stops.slice(0, MOST_STOPS).map(stop),
    others > 0 && `The same goes for ${counted(others, 'other file')}.`,
    stops.length > 0 && 'What was not read is not counted, and may have more faults.',
    stops.length === 0 &&
      isCutShort &&
      'The check was ended early. What was not read is not counted, and may have faults.',
    unlisted > 0 && `${counted(unlisted, 'fault')} ${wasOrWere(unlisted)} only counted, and not listed on this page.`,
  ].filter(Boolean);
}

export function header(
  { tone, headline, advice }: Verdict,
  subject: string,
  totals: Totals,
  files: readonly FileTally[],
): Markup {
  const remarks = caveats(totals, files).map((caveat) => markup`<p>${caveat}</p>\n`);
  return markup`<header class="${tone}">
    <p class="subject">${subject}</p>
    <h1>${headline}</h1>
    ${advice !== undefined && markup`<p class="advice">${advice}</p>`}
    </header>
    ${figures(totals)}
    ${remarks.length > 0 && markup`<aside class="${tone}">\n${remarks}</aside>`}`;
}
