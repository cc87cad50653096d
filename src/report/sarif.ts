import { CATALOGUE, type Code, isCode } from '../diagnostics/catalogue/index.js';
import type { Diagnostic, Related, Severity } from '../events.js';
import { escapeLine } from './escape.js';
import { closingReporter, type Composer, type Reporter, type ReporterOptions } from './reporter.js';
import type { Sink } from './sink.js';
import { endColumn } from './phrases.js';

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
  const { code, severity, message, hint, related, record, path } = diagnostic;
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
    properties: { severity, record, path },
  };
}

function ruleOf(code: Code): object {
  const { severity, meaning, fix } = CATALOGUE[code];
  return {
    id: code,
    fullDescription: messageOf(meaning),
    help: messageOf(fix),
    defaultConfiguration: { level: LEVELS[severity] },
  };
}

/** The results come first, so that none has to be kept. The rules that they used follow. */
function sarifComposer(): Composer {
  const used = new Set<Code>();
  let isEmpty = true;
  return {
    add(diagnostic) {
      if (isCode(diagnostic.code)) used.add(diagnostic.code);
      const before = isEmpty ? OPENING : ',';
      isEmpty = false;
      return `${before}${escapeLine(JSON.stringify(resultOf(diagnostic)))}\n`;
    },
    ending() {
      const tool = { driver: { name: 'millrace', rules: [...used].map(ruleOf) } };
      return `${isEmpty ? OPENING : ''}],"tool":${JSON.stringify(tool)}}]}\n`;
    },
  };
}

/** Writes one SARIF 2.1.0 log, a result at a time. It is whole once the reporter has closed. */
export function sarif(sink: Sink, options: ReporterOptions = {}): Reporter {
  return closingReporter(sink, sarifComposer, options);
}
