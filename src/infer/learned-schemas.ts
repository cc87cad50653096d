/** Learns schemas for some types of a given model, from the events of a read, for a table that needs columns. */
import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import type { Diagnostic, Node } from '../index.js';
import { typesOf } from '../json-schema/types.js';
import type { RecordType } from '../model/model.js';
import type { Notation } from '../model/notation/notation.js';
import { parsePointer } from '../model/pointer.js';
import { isObject } from '../model/schemas/subschemas.js';
import { Definitions } from './definitions.js';
import type { Type } from './draft.js';
import { jsonTypeOf } from './json-types.js';
import { isElement } from './learn-records.js';
import { Omissions } from './omissions.js';
import { jsonSchemaOf } from './print-json.js';
import { type Shape, walk } from './shape.js';
import { Learner } from './shape-learner.js';
import { xmlTypeOf } from './xml-types.js';

/** A JSON Schema, as a model file has it. */
export type LearnedSchema = Readonly<Record<string, unknown>>;

export interface Learned {
  /** One for the records of XML and one for those of JSON, as far as there were any, and in that order. */
  readonly schemas: readonly LearnedSchema[];
  /** What a read with the first of them does not keep. */
  readonly omissions: readonly string[];
}

/** Has the numbers of a shape read as text. */
function keepDigits({ scalars }: Shape): void {
  scalars.add('decimal');
}

/** The shapes that are in no list or map, which get a cell of their own. */
function cellsOf(root: Shape): Shape[] {
  return [root, ...[...root.fields.values()].filter(({ repeats }) => !repeats).flatMap(cellsOf)];
}

function shapeAt(root: Shape, pointer: string): Shape | undefined {
  return parsePointer(pointer).reduce<Shape | undefined>((outer, key) => {
    const { fields, rest } = outer?.same ?? outer ?? {};
    return fields?.get(key) ?? outer?.items ?? rest;
  }, root);
}

/** An attribute drops its `@` in a schema, but not where the model has named it with one. */
function withNamedAttributes(type: Type, named: readonly (string | undefined)[]): Type {
  if (type.kind !== 'object') return type;
  const keepsSign = (name: string): boolean => named.includes(name) && !type.fields.some((it) => it.name === name);
  const fields = type.fields.map((it) => (keepsSign(`@${it.name}`) ? { ...it, name: `@${it.name}` } : it));
  return { ...type, fields };
}

export class SchemaLearner {
  readonly #type: RecordType;
  readonly #xml: Learner;
  readonly #json = new Learner(false);
  /** The pointers of the JSON numbers that a double does not hold. */
  readonly #rounded = new Set<string>();

  constructor(type: RecordType, notation?: Notation) {
    this.#xml = new Learner(true, notation);
    this.#type = type;
  }

  node(node: Node): void {
    // What a schema has made of an element is no longer XML.
    (!this.#type.schema && isElement(node) ? this.#xml : this.#json).learn(node.value);
  }

  diagnostic({ code, path }: Diagnostic): void {
    if (code === 'model/rounded' && !this.#type.schema) this.#rounded.add(path ?? '');
  }

  /** With `isForText`, a fraction in XML stays as written, so that 1.10 is not 1.1. */
  finish(isForText: boolean): Learned {
    const omissions = new Omissions();
    const learners = [this.#xml, this.#json].filter(({ hasLearned }) => hasLearned);
    return {
      schemas: learners.map((learner) => this.#schemaOf(learner, isForText, omissions)),
      omissions: omissions.list().map(({ heading, paths }) => `${heading} ${paths.join(', ')}`),
    };
  }

  #schemaOf(learner: Learner, isForText: boolean, omissions: Omissions): LearnedSchema {
    const { name, key, references } = this.#type;
    const root = learner.finish(name);
    const fractions = learner.isXml
      ? cellsOf(root).filter(({ scalars }) => isForText && scalars.has('number'))
      : [...this.#rounded].flatMap((pointer) => shapeAt(root, pointer) ?? []);
    [...fractions, ...[...walk(root)].filter(({ scalars }) => scalars.has('long-number'))].forEach(keepDigits);
    const definitions = new Definitions(root, new Set());
    const named = [key, ...references.map(([field]) => field)];
    const type = learner.isXml
      ? withNamedAttributes(xmlTypeOf(root, name, definitions, omissions), named)
      : jsonTypeOf(root, name, definitions);
    return jsonSchemaOf({ type, definitions: definitions.types });
  }
}

/** `jsonSchema`, without the validator: the records that it was learned from are known to fit. */
export function shapeOnly(schema: LearnedSchema): StandardSchemaV1 & StandardJSONSchemaV1 {
  const withTypes = (_: string, part: unknown): unknown =>
    isObject(part) && typeof part.format === 'string' ? { ...part, type: typesOf(part) } : part;
  // It is a copy of an object.
  const shape = (): LearnedSchema => JSON.parse(JSON.stringify(schema, withTypes)) as LearnedSchema;
  const validate = (value: unknown): StandardSchemaV1.Result<unknown> => ({ value });
  return { '~standard': { version: 1, vendor: 'millrace', validate, jsonSchema: { input: shape, output: shape } } };
}
