/** Runs and shows the examples of the catalogue. */
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { Readable } from 'node:stream';
import { mention } from '../api/linked-reads.js';
import type { Example } from '../diagnostics/catalogue/entry.js';
import type { Fault } from '../diagnostics/fault.js';
import { type Checkpoint, defineModel, type Diagnostic, type Model, read, ReadError, splits } from '../index.js';
import type { Source } from '../input/source.js';
import { Sieve } from '../node/inputs/data-files.js';
import { unpacking } from '../node/unpack/unpacking.js';

function* failingAfter(text: string): Generator<string> {
  yield text;
  throw new Error('the connection was lost');
}

function sourceOf({ input, source }: Example): Source {
  if (source === 'failing') return failingAfter(input);
  const bytes = Buffer.from(input, 'latin1');
  if (source === 'file')
    return unpacking(Object.assign(Readable.from([bytes]), { name: 'example', size: bytes.length }));
  return source === 'bytes' ? bytes : input;
}

function remarkOn({ input, source }: Example): Fault | undefined {
  if (source !== 'folder') return undefined;
  const sieve = new Sieve();
  for (const name of input.split('\n')) sieve.takes(name, true);
  return sieve.remark();
}

function throwing(message: string): StandardSchemaV1 {
  const validate = (): never => {
    throw new Error(message);
  };
  return { '~standard': { version: 1, vendor: 'example', validate } };
}

async function modelOf({ types = { record: {} }, throws }: Example): Promise<Model> {
  if (throws !== undefined) return defineModel({ record: { schema: throwing(throws) } });
  const definitions: Record<string, object> = {};
  for (const [name, type] of Object.entries(types)) {
    const { schema } = type;
    if (schema === undefined) definitions[name] = type;
    else
      definitions[name] = { ...type, schema: (await import('../json-schema/index.js')).jsonSchema(schema as object) };
  }
  return defineModel(definitions);
}

async function firstCheckpoint(input: string, model: Model): Promise<Checkpoint | undefined> {
  for await (const { until } of splits(input, model, { size: 1 })) return until;
  return undefined;
}

/** All the diagnostics that the example raises. */
export async function runExample(example: Example): Promise<Diagnostic[]> {
  const diagnostics: Diagnostic[] = [];
  const visitor = { diagnostic: (diagnostic: Diagnostic) => diagnostics.push(diagnostic) };
  const model = await modelOf(example);
  const from = example.resumes === undefined ? undefined : await firstCheckpoint(example.resumes, model);
  const remark = remarkOn(example);
  try {
    if (remark) await mention({ name: 'example', remark }, model, visitor, {});
    else await read(sourceOf(example), model, visitor, { name: 'example', from, ...example.options });
  } catch (error) {
    if (!(error instanceof ReadError) && example.throws === undefined) throw error;
  }
  return diagnostics;
}

function escapeByte(byte: string): string {
  return `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`;
}

/** The example for a reader: its input, and then what else it takes. */
export function showExample({ input, source, resumes, types, throws, options, nodeFlag }: Example): string {
  const text = source === 'bytes' || source === 'file' ? input.replace(/[^ -~]/g, escapeByte) : input.trimEnd();
  const notes = [
    source === 'folder' && '(the files of a folder)',
    source === 'failing' && '(and then the source fails)',
    resumes && `(read from a checkpoint in ${resumes})`,
    throws && `(and the schema throws ${JSON.stringify(throws)})`,
    types && `model: ${JSON.stringify(types)}`,
    options && `options: ${JSON.stringify(options)}`,
    nodeFlag && `(under node ${nodeFlag})`,
  ].filter(Boolean);
  return [text === '' ? '(no input)' : text, notes.join('\n')].join('\n\n').trimEnd();
}
