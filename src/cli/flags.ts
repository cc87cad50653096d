/** The flags of each command, and what they are parsed to. It is loaded at every start, so it imports little. */
import { InvalidArgumentError, Option } from 'commander';
import { isSeverity, SEVERITIES } from '../diagnostics/severity.js';
import type { Severity } from '../events.js';
import { type CsvOptions, isDelimiter } from '../output/tables/layout.js';

const FORMATS = ['xml', 'json', 'ndjson'] as const;
const REPORTS = ['pretty', 'short', 'json', 'sarif', 'github', 'html', 'csv'] as const;
export const OUTPUT_FORMATS = ['ndjson', 'csv', 'tsv', 'parquet'] as const;
const UNITS: Readonly<Record<string, number>> = { '': 1, kib: 2 ** 10, mib: 2 ** 20, gib: 2 ** 30 };

export type ReportStyle = (typeof REPORTS)[number];

export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

export interface InputFlags {
  readonly select?: string;
  readonly format?: (typeof FORMATS)[number];
  readonly encoding?: string;
  readonly dtd?: string;
  readonly decimal?: string;
  readonly thousands?: string;
  readonly date?: readonly string[];
  readonly zone?: string;
  readonly true?: readonly string[];
  readonly false?: readonly string[];
  /** In seconds. */
  readonly stallTimeout?: number;
}

export interface ModelFlags extends Pick<InputFlags, 'select'> {
  readonly model?: string;
  readonly schema?: string;
  readonly outer?: Readonly<Record<string, string>>;
  readonly label?: readonly string[];
}

export interface CheckFlags extends InputFlags, ModelFlags {
  readonly name?: string;
  readonly namespace?: Readonly<Record<string, string>>;
  readonly entity?: Readonly<Record<string, string>>;
  readonly trim?: boolean;
  readonly fastLane: boolean;
  readonly strict?: boolean;
  readonly rule?: Readonly<Record<string, Severity | 'off'>>;
  readonly failFast?: boolean;
  readonly maxErrors?: number;
  readonly report?: ReportStyle;
  readonly reportFile?: string;
  readonly level?: Severity;
  readonly quiet?: boolean;
  readonly progress: boolean;
  readonly maxDepth?: number;
  readonly maxRecordSize?: number;
  readonly maxEntityExpansion?: number;
  readonly jobs?: number | 'auto';
  readonly splitSize?: number;
  readonly queue?: string;
  /** In seconds. */
  readonly wait?: number;
}

export interface WorkerFlags extends ModelFlags {
  readonly queue: string;
  readonly root?: readonly string[];
  readonly origin?: readonly string[];
  readonly jobs?: number | 'auto';
  /** In seconds. */
  readonly lockTimeout?: number;
}

export interface ReadFlags extends CheckFlags, CsvOptions {
  readonly out?: string;
  readonly to?: OutputFormat;
  readonly type?: string;
  readonly nodes?: boolean;
  readonly rejects?: string;
  readonly limit?: number;
  readonly resume?: boolean;
}

export interface InferFlags extends InputFlags {
  readonly as: 'json' | 'zod';
  readonly progress: boolean;
}

function count(text: string): number {
  if (/^\d{1,15}$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1.');
}

function jobCount(text: string): number | 'auto' {
  if (text === 'auto') return text;
  if (/^[1-9]\d{0,2}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1 to 999, or auto.');
}

function seconds(text: string): number {
  if (/^[\d.]+$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Give a number of seconds.');
}

function size(text: string): number {
  const [, digits, unit = ''] = /^(\d{1,15})([kmg]ib)?$/.exec(text.toLowerCase()) ?? [];
  if (Number(digits) > 0) return Number(digits) * UNITS[unit];
  throw new InvalidArgumentError('Give a number of bytes, or a size such as 256MiB.');
}

function delimiter(text: string): string {
  if (text === 'tab' || text === '\\t') return '\t';
  if (isDelimiter(text)) return text;
  throw new InvalidArgumentError('Give one character that is no quote or line break, or tab.');
}

function splitPair(text: string): [string, string] {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('Give a name, = and a value.');
  return [text.slice(0, at), text.slice(at + 1)];
}

function pairs(text: string, earlier: CheckFlags['entity']): CheckFlags['entity'] {
  const [name, value] = splitPair(text);
  return { ...earlier, [name]: value };
}

function list(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

function outerFields(text: string, earlier: CheckFlags['outer']): CheckFlags['outer'] {
  const [, name, path] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Give a name, = and a path, such as order=../id.');
  if (earlier && Object.hasOwn(earlier, name)) throw new InvalidArgumentError('That name already has a path.');
  return { ...earlier, [name]: path };
}

function fields(text: string, earlier: readonly string[] = []): string[] {
  const names = text.split(',').map((name) => name.trim());
  if (names.includes('')) throw new InvalidArgumentError('Give the name of a field, or several with commas.');
  return [...earlier, ...names];
}

function rules(text: string, earlier: CheckFlags['rule']): CheckFlags['rule'] {
  const [code, severity] = splitPair(text);
  if (severity === 'off' || isSeverity(severity)) return { ...earlier, [code]: severity };
  throw new InvalidArgumentError(`The severities are off, ${SEVERITIES.join(', ')}.`);
}

function group(heading: string, options: Option[]): Option[] {
  return options.map((option) => option.helpGroup(heading));
}

function selectOption(): Option {
  return new Option('-s, --select <selector>', 'the records, as XPath or JSONPath');
}

function formatOptions(): Option[] {
  return [
    new Option('-f, --format <format>', 'in place of the one found').choices(FORMATS),
    new Option('--encoding <label>', 'in place of the one found, such as latin1'),
    new Option('--dtd <file>', 'the external DTD of XML, for entities and defaults'),
    new Option('--stall-timeout <seconds>', 'give up on a silent server (default: 30)').argParser(seconds),
  ];
}

function modelOptions(): Option[] {
  return group('Model:', [
    selectOption(),
    new Option('--schema <file>', 'a JSON Schema for each record'),
    new Option('--outer <name=path>', 'a field from outside, as order=../id (repeatable)').argParser(outerFields),
    new Option('--label <fields>', 'name records in reports by these (repeatable)').argParser(fields),
    new Option('-m, --model <file>', 'a model file, or a JavaScript or TypeScript module').conflicts([
      'select',
      'schema',
      'outer',
      'label',
    ]),
  ]);
}

function inputOptions(): Option[] {
  return group('Input:', [
    ...formatOptions(),
    new Option('--name <name>', 'what to call standard input'),
    new Option('--namespace <prefix=uri>', 'bind a prefix for the model (repeatable)').argParser(pairs),
    new Option('--entity <name=text>', 'define an XML entity (repeatable)').argParser(pairs),
    new Option('--trim', 'trim white space from XML strings'),
    new Option('--no-fast-lane', 'read every record with the full tokenizer'),
    new Option('--max-depth <n>', 'deepest nesting (default: 1000)').argParser(count),
    new Option('--max-record-size <size>', 'largest record (default: 64MiB)').argParser(size),
    new Option('--max-entity-expansion <size>', 'most text from entities (default: 8MiB)').argParser(size),
  ]);
}

function notationOptions(): Option[] {
  return group('Notation:', [
    new Option('--decimal <mark>', 'the decimal mark, such as ,'),
    new Option('--thousands <mark>', 'the mark between groups of three digits'),
    new Option('--date <pattern>', 'such as dd.MM.yyyy (repeatable)').argParser(list),
    new Option('--zone <zone>', 'for times with none, such as Europe/Berlin'),
    new Option('--true <word>', 'another word for true (repeatable)').argParser(list),
    new Option('--false <word>', 'another word for false (repeatable)').argParser(list),
  ]);
}

function policyOptions(): Option[] {
  return group('Policy:', [
    new Option('--strict', 'make warnings errors (the default of check)'),
    new Option('--no-strict', 'leave them warnings (the default of read)'),
    new Option('--rule <code=severity>', 'for a code or family/*; or =off (repeatable)').argParser(rules),
    new Option('--fail-fast', 'give up on a file at its first error').conflicts('maxErrors'),
    new Option('--max-errors <n>', 'give up on a file at its nth error').argParser(count),
  ]);
}

function progressOption(): Option {
  return new Option('--no-progress', 'draw no progress bar');
}

function reportOptions(): Option[] {
  return group('Report:', [
    new Option('-r, --report <style>', 'how to write diagnostics; pretty by default').choices(REPORTS),
    new Option('--report-file <file>', 'also write a report here, as --report or the name of the file says'),
    new Option('--level <severity>', 'the least to report').choices(SEVERITIES),
    new Option('-q, --quiet', 'only errors, and no progress bar').implies({ level: 'error', progress: false }),
    new Option('-v, --verbose', 'also tell what was found and skipped')
      .implies({ level: 'verbose' })
      .conflicts('quiet'),
    progressOption(),
  ]);
}

function jobOptions(): Option[] {
  return group('More cores:', [
    new Option('-j, --jobs <n>', 'threads to read on, or auto').argParser(jobCount).conflicts('queue'),
    new Option('--split-size <size>', 'what a job takes (default: 8MiB; on a queue up to 64MiB)').argParser(size),
  ]);
}

function queueOptions(): Option[] {
  return group('Other machines:', [
    new Option('--queue <url>', 'let the workers at this redis:// URL read'),
    new Option('--wait <seconds>', 'how long Redis or all workers may be away').argParser(seconds),
  ]);
}

export function checkOptions(): Option[] {
  return [
    ...modelOptions(),
    ...inputOptions(),
    ...notationOptions(),
    ...policyOptions(),
    ...reportOptions(),
    ...jobOptions(),
    ...queueOptions(),
  ];
}

export function readOptions(): Option[] {
  const outputOptions = group('Output:', [
    new Option('-o, --out <file>', 'write records here, whole or not at all; DIR/ gets a file for each type'),
    new Option('-t, --to <format>', 'by default from the name of --out').choices(OUTPUT_FORMATS),
    new Option('--type <name>', 'write only the records of this type'),
    new Option('--nodes', 'write whole nodes, with type, name, ancestors and location'),
    new Option('--rejects <file>', 'write rejected records here; - is standard output'),
    new Option('--resume', 'go on where the same command was stopped').conflicts('queue'),
    new Option('-n, --limit <n>', 'stop after n records').argParser(count),
  ]);
  const csvOptions = group('CSV and TSV:', [
    new Option('--delimiter <character>', 'between the cells').argParser(delimiter),
    new Option('--excel', 'add a byte-order mark, and end lines with CRLF'),
    new Option('--no-escape-formulas', "put no ' before text that a spreadsheet would run"),
  ]);
  return [...outputOptions, ...csvOptions, ...checkOptions()];
}

export function inferOptions(): Option[] {
  const language = new Option('--as <language>', 'a model file, or TypeScript').choices(['json', 'zod']);
  return [selectOption(), ...formatOptions(), language.default('json'), progressOption(), ...notationOptions()];
}

export function workerOptions(): Option[] {
  return [
    new Option('--queue <url>', 'redis://[user:password@]host[:port][/db], or rediss://').makeOptionMandatory(),
    new Option('--root <folder>', 'read and write only under this (repeatable)').argParser(list),
    new Option('--origin <url>', 'fetch only from this, as https://host (repeatable)').argParser(list),
    new Option('-j, --jobs <n>', 'splits at a time, or auto for each core (default: 1)').argParser(jobCount),
    new Option('--lock-timeout <seconds>', 'until a dead worker loses its split (default: 10)').argParser(seconds),
    ...modelOptions(),
  ];
}
