/** The kinds of fault on the page: a table of them all, and for each a section that says how to mend it. */
import { shorten } from '../../diagnostics/wording.js';
import type { Related, Severity } from '../../events.js';
import { OTHER_CODES, total } from '../diagnostic-groups.js';
import type { ShownExcerpt } from '../excerpt.js';
import { counted, grouped, ordinal } from '../phrases.js';
import type { Example, KindTally } from './kind-tally.js';
import { fileName, isolated, joined, type Markup, markup, type Part, within } from './markup.js';
import { plainHint, plainWordsFor } from './plain-words.js';

const MOST_KINDS = 100;
/** In bytes. Only input that was made to be long comes near them. */
const ROOM_FOR_ROWS = 100_000;
const ROOM_FOR_SECTIONS = 450_000;

const RANKS: Readonly<Record<Severity, { tone: string; name: string }>> = {
  fatal: { tone: 'error', name: 'Stops reading' },
  error: { tone: 'error', name: 'Error' },
  warning: { tone: 'warning', name: 'Warning' },
  info: { tone: 'note', name: 'Note' },
  verbose: { tone: 'note', name: 'Note' },
};

/** Our own words, in which backticks mark code. */
function prose(text: string): Part {
  return text.split('`').map((piece, i) => (i % 2 === 1 ? markup`<code>${piece}</code>` : piece));
}

function titleOf({ group }: KindTally): string {
  return group.code === OTHER_CODES ? 'Other faults' : shorten(plainWordsFor(group.code).title);
}

function badge({ group }: KindTally): Markup {
  return markup`<span class="badge">${RANKS[group.severity].name}</span>`;
}

function fieldOf({ field }: KindTally): Part {
  return field === undefined ? 'other fields' : field !== '' && markup`<code>${field}</code>`;
}

function row(kind: KindTally, index: number, most: number, hasSection: boolean): Markup {
  const { severity, count } = kind.group;
  const title = hasSection ? markup`<a href="#kind-${index + 1}">${titleOf(kind)}</a>` : titleOf(kind);
  const width = Math.max(1, (100 * count) / most).toFixed(1);
  return markup`<tr class="${RANKS[severity].tone}"><td class="number">${index + 1}</td>
    <td class="fault"><b>${title}</b> ${badge(kind)}<small>${isolated(kind.examples[0].message)}</small></td>
    <td class="field">${fieldOf(kind)}</td>
    <td class="count">${grouped(count)}<svg aria-hidden="true"><rect width="${width}%" height="100%"/></svg></td></tr>\n`;
}

function placeOf({ source, location }: Example | Related, namesFiles: boolean): Part {
  return [namesFiles && [fileName(source), ', '], `line ${location.line}, column ${location.column}`];
}

function recordOf({ type, index, label }: NonNullable<Example['record']>): Part {
  return label ? markup`${type} <b>${isolated(label)}</b>` : `${ordinal(index + 1)} ${type}`;
}

function excerptOf({ before, culprit, after }: ShownExcerpt, line: number): Markup {
  const text = markup`${before.trimStart()}<mark>${culprit}</mark>${after}`;
  return markup`<div class="excerpt"><span aria-hidden="true">${line}</span><pre>${text}</pre></div>`;
}

function exampleItem(example: Example, hint: string, namesFiles: boolean): Markup {
  const { source, message, record, excerpt, location, related } = example;
  return markup`<li><p>${isolated(message)}</p>
    <p class="place">${joined([record && recordOf(record), placeOf(example, namesFiles)], ' · ')}</p>
    ${excerpt && excerptOf(excerpt, location.line)}
    ${related.map((other) => markup`<p class="place">${other.message}: ${placeOf(other, other.source !== source)}</p>`)}
    ${hint !== '' && markup`<p class="place">Hint: ${hint}</p>`}</li>\n`;
}

function fact(name: string, entries: [string, number][], show: (text: string) => Part, others = 0): Markup {
  const items = entries.map(([text, count]) => markup`${show(text)}&nbsp;<span>(${grouped(count)})</span>`);
  return markup`<dt>${name}</dt><dd>${joined([...items, others > 0 && `other files (${grouped(others)})`], ', ')}</dd>\n`;
}

/** What holds for all the faults of a kind, and not only for its examples. */
function facts({ group, examples, values, sources }: KindTally, namesFiles: boolean): Part {
  if (group.count <= examples.length) return undefined;
  const all = [
    values.others === 0 && fact('Values found', values.entries(), (value) => markup`<code>${value}</code>`),
    namesFiles && fact('Found in', sources.entries(), fileName, sources.others),
  ];
  return all.some(Boolean) && markup`<dl class="facts">${all}</dl>`;
}

function section(kind: KindTally, index: number, namesFiles: boolean): Markup {
  const { group, examples, hasOneHint } = kind;
  const { code, severity, count } = group;
  const { meaning, fix } = plainWordsFor(code);
  const hints = examples.map(({ hint }) => plainHint(code, hint));
  const items = examples.map((example, i) => exampleItem(example, hasOneHint ? '' : hints[i], namesFiles));
  const field = fieldOf(kind);
  const type = kind.field && examples[0].record?.type;
  return markup`<article class="${RANKS[severity].tone}" id="kind-${index + 1}">
    <div class="intro"><div class="heading"><h3><span class="number">${index + 1}</span> ${titleOf(kind)}${field && [': ', field]}</h3>
    <p>${badge(kind)} ${count === 1 ? 'once' : counted(count, 'time')}${!!type && type !== 'record' && ` in ${type} records`} · <code>${shorten(code)}</code></p></div>
    ${meaning !== undefined && markup`<p>${prose(meaning)}</p>`}
    <p class="fix"><b>What to do.</b> ${prose(fix)}${hasOneHint && hints[0] !== '' && markup`<br><b>In this case:</b> ${hints[0]}`}</p>
    ${facts(kind, namesFiles)}</div>
    <h4>${count > examples.length ? `${examples.length} examples of ${grouped(count)}` : 'Where'}</h4>
    <ul>\n${items}</ul>
    </article>\n`;
}

/** The most frequent first, and notes last, as they are no faults. */
function byFrequency({ group: a }: KindTally, { group: b }: KindTally): number {
  return Number(a.severity === 'info') - Number(b.severity === 'info') || b.count - a.count;
}

/** `all` comes with the most serious first, which are then the ones to get a place. */
export function kindSections(all: readonly KindTally[], namesFiles: boolean): { overview: Part; details: Part } {
  if (all.length === 0) return { overview: undefined, details: undefined };
  const kinds = all.slice(0, MOST_KINDS).sort(byFrequency);
  const most = Math.max(...kinds.map(({ group }) => group.count));
  const sections = within(ROOM_FOR_SECTIONS, kinds, (kind, i) => section(kind, i, namesFiles));
  const rows = within(ROOM_FOR_ROWS, kinds, (kind, i) => row(kind, i, most, i < sections.length));
  const rest = total([...kinds.slice(rows.length), ...all.slice(MOST_KINDS)].map(({ group }) => group));
  const overview = markup`<section>
    <h2>What was found</h2>
    <table>
    <thead><tr><th class="number">No.</th><th>Kind, and an example</th><th class="field">Field</th><th class="count">Count</th></tr></thead>
    <tbody>\n${rows}</tbody>
    </table>
    ${rest > 0 && markup`<p class="rest">And ${grouped(rest)} more of other kinds, for which this page has no room.</p>`}
    </section>\n`;
  const heading = kinds[0].group.severity === 'info' ? 'The notes in detail' : 'How to correct it';
  return { overview, details: markup`<section>\n<h2>${heading}</h2>\n${sections}</section>\n` };
}
