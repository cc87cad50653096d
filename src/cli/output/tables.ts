/** Chooses the columns of each table: from its type's schema, or else from a first pass. It is loaded on demand. */
import { statSync } from 'node:fs';
import { quote } from '../../diagnostics/wording.js';
import type { Model } from '../../events.js';
import { notationOf, type ReadOptions } from '../../api/options.js';
import { type Learned, type LearnedSchema, SchemaLearner, shapeOnly } from '../../infer/learned-schemas.js';
import { type RecordType, typesOf, withSchemas } from '../../model/model.js';
import { planOf } from '../../model/plans/standard-schema.js';
import { columnsOfPlans, columnsOfSchema } from '../../output/tables/columns.js';
import { type ColumnType, csvLayout, type CsvOptions, type TableLayout } from '../../output/tables/layout.js';
import type { OutputFormat } from '../flags.js';
import { STANDARD_INPUT } from '../job.js';

/** It is plain JSON, so that another thread can write the same. */
export interface Table {
  readonly type: string;
  readonly layout: TableLayout;
  /** The schema that was inferred for a type with none, to read its records with. */
  readonly inferred?: LearnedSchema;
  /** What that leaves out. */
  readonly omissions?: readonly string[];
}

export interface TableRequest {
  readonly format: Exclude<OutputFormat, 'ndjson'>;
  readonly options: CsvOptions;
  readonly model: Model;
  readonly notation: ReadOptions['notation'];
  readonly types: readonly string[];
  readonly inputs: readonly string[];
  /** Reads the records that are to be written, and tells nobody else. */
  readonly readAhead: (learner: Pick<SchemaLearner, 'node' | 'diagnostic'>) => Promise<unknown>;
}

const NO_COLUMNS: ColumnType = { kind: 'struct', columns: [] };

function isPipe(input: string): boolean {
  try {
    const stats = input === STANDARD_INPUT ? undefined : statSync(input);
    return !stats?.isFile() && !stats?.isDirectory();
  } catch {
    // If there is no such file, the read says so.
    return false;
  }
}

function refusePipe({ name, schema }: RecordType, { inputs }: TableRequest): void {
  const pipe = inputs.find(isPipe);
  if (pipe === undefined) return;
  const problem = `${pipe === STANDARD_INPUT ? 'standard input' : pipe} cannot be read twice to infer the columns`;
  const advice = schema
    ? `have the schema of ${quote(name)} name its fields, also after any transform`
    : 'give a schema with --schema or --model, such as millrace infer prints';
  throw new Error(`${problem}; ${advice}, or name a file`);
}

async function learn(types: readonly RecordType[], request: TableRequest): Promise<Map<string, Learned>> {
  if (types.length === 0) return new Map();
  refusePipe(types[0], request);
  const notation = notationOf(request);
  const learners = new Map(types.map((type) => [type.name, new SchemaLearner(type, notation)]));
  await request.readAhead({
    node: (node) => learners.get(node.type)?.node(node),
    diagnostic: (diagnostic) => diagnostic.record && learners.get(diagnostic.record.type)?.diagnostic(diagnostic),
  });
  return new Map([...learners].map(([name, learner]) => [name, learner.finish(request.format !== 'parquet')]));
}

function learnedColumns({ schemas }: Learned): ColumnType {
  const plans = schemas.map((schema) => planOf(shapeOnly(schema), 'output')).filter((it) => typeof it !== 'string');
  return plans.length > 0 ? columnsOfPlans(plans) : NO_COLUMNS;
}

/** Gives a table for each of the request's types, in their order. Throws if that takes a first pass over a pipe. */
export async function chooseTables(request: TableRequest): Promise<Table[]> {
  const { format, options, model } = request;
  const types = typesOf(model).filter(({ name }) => request.types.includes(name));
  const known = types.map(({ schema }) => columnsOfSchema(schema));
  const untold = types.filter((_, index) => !known[index]);
  const lessons = await learn(untold, request);
  return types.map(({ name, schema }, index) => {
    const learned = lessons.get(name);
    const record = known[index] ?? (learned ? learnedColumns(learned) : NO_COLUMNS);
    const layout: TableLayout =
      format === 'parquet' ? { format, record, files: types.length } : csvLayout(format, record, options);
    return { type: name, layout, inferred: schema ? undefined : learned?.schemas[0], omissions: learned?.omissions };
  });
}

/** The model whose values fit the tables. */
export function modelFor(tables: readonly Table[], model: Model): Model {
  const schemas = tables.flatMap(({ type, inferred }) => (inferred ? [[type, shapeOnly(inferred)] as const] : []));
  return withSchemas(model, new Map(schemas));
}
