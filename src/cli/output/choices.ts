/** What the flags of `read` say of its records: which go where, and in what format. It opens nothing. */
import { statSync } from 'node:fs';
import { extname, sep } from 'node:path';
import { PACKED_ENDING } from '../../input/containers.js';
import { NOTATION_KEYS } from '../../model/notation/notation.js';
import { type RecordType, typesOf } from '../../model/model.js';
import { chosenTypes, namesOf } from '../../output/tables/chosen-types.js';
import { fileNamesOf } from '../../output/tables/file-names.js';
import type { Model } from '../../events.js';
import { OUTPUT_FORMATS, type OutputFormat, type ReadFlags } from '../flags.js';

export interface FileChoice {
  /** As the user would give it. `-` is standard output. */
  readonly name: string;
  /** The types whose records it takes. A table has one. */
  readonly types: readonly string[];
}

export interface Choices {
  readonly format: OutputFormat;
  /** Set where each type has a file in it. */
  readonly folder?: string;
  readonly files: readonly FileChoice[];
}

const endsAsFolder = (name: string): boolean => name.endsWith('/') || name.endsWith(sep);

function isFolder(name: string): boolean {
  try {
    return name !== '-' && (endsAsFolder(name) || statSync(name).isDirectory());
  } catch {
    return false;
  }
}

function formatByName(name: string): OutputFormat {
  return OUTPUT_FORMATS.find((format) => extname(name).toLowerCase() === `.${format}`) ?? 'ndjson';
}

function refuseIdleFlags(format: OutputFormat, { nodes, delimiter, excel, escapeFormulas }: ReadFlags): void {
  if (nodes && format !== 'ndjson') throw new Error(`--nodes writes NDJSON, and cannot be used with ${format}`);
  const forCsv = { '--delimiter': delimiter, '--excel': excel, '--no-escape-formulas': !escapeFormulas };
  const [given] = Object.entries(forCsv).find(([, value]) => value) ?? [];
  if (given && format !== 'csv' && format !== 'tsv') throw new Error(`${given} needs --to csv or --to tsv`);
}

function filesIn(folder: string, format: OutputFormat, model: Model, types: readonly RecordType[]): FileChoice[] {
  // `join` would cancel a `..` against a name that may be a link.
  const prefix = endsAsFolder(folder) ? folder : folder + sep;
  const names = fileNamesOf(typesOf(model).map(({ name }) => name));
  return types.map(({ name }) => ({ name: `${prefix}${names.get(name)}.${format}`, types: [name] }));
}

/** Names that promise what is never written. */
const OTHER_FORMAT = /\.(?:xlsx?|ods|xml|ya?ml|arrow|feather|avro|orc|sqlite3?|duckdb|db)$/i;

/** What a person should know of flags that are taken, and do not do what they seem to. */
export function cautionsFor(model: Model, { format, folder }: Choices, flags: ReadFlags): string[] {
  const { out = '', to } = flags;
  const name = folder === undefined ? out : '';
  const cautions = [];
  if (PACKED_ENDING.test(name))
    cautions.push(`${name} gets plain ${format}; to pack it, pipe standard output through a program such as gzip`);
  if (to === undefined && OTHER_FORMAT.test(name))
    cautions.push(`${name} gets ndjson; for a table, end the name in .csv, .tsv or .parquet`);
  const notation = NOTATION_KEYS.find((key) => flags[key] !== undefined);
  if (notation && format === 'ndjson' && typesOf(model).every(({ schema }) => !schema))
    cautions.push(
      `--${notation} converts nothing without a schema; give --schema or --model, as millrace infer prints`,
    );
  return cautions;
}

/** Throws for wrong usage. */
export function chooseFiles(model: Model, flags: ReadFlags): Choices {
  const { out = '-' } = flags;
  const folder = isFolder(out) ? out : undefined;
  const format = flags.to ?? (folder === undefined ? formatByName(out) : 'ndjson');
  refuseIdleFlags(format, flags);
  const types = chosenTypes(model, flags.type);
  if (folder !== undefined) return { format, folder, files: filesIn(folder, format, model, types) };
  if (format !== 'ndjson' && types.length > 1) {
    throw new Error(`a table holds one type: keep ${namesOf(types)} with --type, or give each a file with --out DIR/`);
  }
  return { format, files: [{ name: out, types: types.map(({ name }) => name) }] };
}
