import { CATALOGUE, type Code, isCode } from '../diagnostics/catalogue/index.js';
import type { Diagnostic, Related, Severity } from '../events.js';
import { escapeLine } from './escape.js';
import { closingReporter, type Composer, type Reporter, type ReporterOptions } from './reporter.js';
import { ResultQuota } from './sarif-quota.js';
import type { Sink } from './sink.js';
import { endColumn, labelledMessage, recordOf } from './phrases.js';

const SCHEMA = 'https://json.schemastore.org/sarif-2.1.0.json';
/** How locations count. By default a lone CR would end no line. */
const COUNTING = String.raw`"columnKind":"utf16CodeUnits","newlineSequences":["\r\n","\n","\r"]`;
const OPENING = `{"$schema":"${SCHEMA}","version":"2.1.0","runs":[{${COUNTING},"results":[\n`;

const LEVELS: Readonly<Record<Severity, string>> = {
  verbose: 'note',
  info: 'note',
  warning: 'warning',
  error: 'error',
  fatal: 'error',
};

/** A source is named by a URL, a path, or any text at all. */
function uriOf(source: string): string {
  const name = source.toWellFormed();
  if (/^(https?|file):\/\//.test(name)) return encodeURI(name).replace(/%25([\da-f]{2})/gi, '%$1');
  const drive = /^[a-z]:(?=[\\/])/i.exec(name)?.[0] ?? '';
  const path = name.slice(drive.length).split(/[\\/]/).map(encodeURIComponent).join('/');
  if (drive !== '') return `file:///${drive}${path}`;
  return path.startsWith('/') ? `file://${path}` : path;
}

/** In a SARIF message `{0}` is a placeholder, and `[text](target)` a link. */
function messageOf(...lines: string[]): { text: string } {
  const text = lines.map(escapeLine).join('\n').replace(/[{}]/g, '$&$&');
  return { text: text.includes('](') ? text.replace(/[\\[\]]/g, '\\$&') : text };
}

function physicalLocation({ source, location }: Diagnostic | Related, end?: number): object {
  return {
    artifactLocation: { uri: uriOf(source) },
    region: { startLine: location.line, startColumn: location.column, endColumn: end },
  };
}

function resultOf(diagnostic: Diagnostic): object {
  const { code, severity, hint, related, path } = diagnostic;
  const message = labelledMessage(diagnostic);
  return {
    ruleId: code,
    level: LEVELS[severity],
    message: hint === undefined ? messageOf(message) : messageOf(message, `hint: ${hint}`),
    locations: [{ physicalLocation: physicalLocation(diagnostic, endColumn(diagnostic)) }],
    relatedLocations: related?.map((other, id) => ({
      id,
      message: messageOf(other.message),
      physicalLocation: physicalLocation(other),
    })),
    properties: { severity, record: recordOf(diagnostic), path },
  };
}

/** GitHub shows it as the title of an alert. */
function firstClause(meaning: string): string {
  return `${meaning.split(/[.:] |\.$/, 1)[0]}.`;
}

function ruleOf(code: Code): object {
  const { severity, meaning, fix } = CATALOGUE[code];
  return {
    id: code,
    shortDescription: messageOf(firstClause(meaning)),
    fullDescription: messageOf(meaning),
    help: messageOf(fix),
    defaultConfiguration: { level: LEVELS[severity] },
  };
}

/** What the tool has to say of the run itself. */
function invocationOf(omission: string): object {
  return {
    executionSuccessful: true,
    toolExecutionNotifications: [{ level: 'warning', message: messageOf(omission) }],
  };
}

/** The results come first, so that few have to be kept. The rules that they used follow. */
function sarifComposer(): Composer {
  const used = new Set<Code>();
  const quota = new ResultQuota();
  let isEmpty = true;
  const item = (result: string): string => {
    const before = isEmpty ? OPENING : ',';
    isEmpty = false;
    return `${before}${result}\n`;
  };
  return {
    add(diagnostic) {
      if (isCode(diagnostic.code)) used.add(diagnostic.code);
      const result = quota.offer(diagnostic.severity, () => escapeLine(JSON.stringify(resultOf(diagnostic))));
      return result === undefined ? '' : item(result);
    },
    ending() {
      const { results, omission } = quota.close();
      const tool = { driver: { name: 'millrace', rules: [...used].map(ruleOf) } };
      const members = JSON.stringify({ tool, invocations: omission && [invocationOf(omission)] }).slice(1, -1);
      return `${isEmpty ? OPENING : results.map(item).join('')}],${members}}]}\n`;
    },
  };
}

/** Writes one SARIF 2.1.0 log of under 25,000 results, a result at a time. It is whole once the reporter has closed. */
export function sarif(sink: Sink, options: ReporterOptions = {}): Reporter {
  return closingReporter(sink, sarifComposer, options);
}
