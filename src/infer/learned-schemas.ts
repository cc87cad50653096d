/** Learns schemas for some types of a given model, from the events of a read, for a table that needs columns. */
import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import type { Diagnostic, Node } from '../index.js';
import { typesOf } from '../json-schema/types.js';
import type { RecordType } from '../model/model.js';
import type { Notation } from '../model/notation/notation.js';
import { parsePointer } from '../model/pointer.js';
import { isObject } from '../model/schemas/subschemas.js';
import type { Outer } from '../model/surroundings.js';
import type { Type } from './draft.js';
import { isElement } from './learn-records.js';
import { Omissions } from './omissions.js';
import { jsonSchemaOf } from './print-json.js';
import { ownPart, recordTypeOf } from './record-type.js';
import { type Shape, walk } from './shape.js';
import { Learner } from './shape-learner.js';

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

/** For the records of XML, or for those of JSON. */
interface Learners {
  readonly own: Learner;
  readonly outer: ReadonlyMap<string, Learner>;
}

export class SchemaLearner {
  readonly #type: RecordType;
  readonly #xml: Learners;
  readonly #json: Learners;
  /** The pointers of the JSON numbers that a double does not hold. */
  readonly #rounded = new Set<string>();

  constructor(type: RecordType, notation?: Notation) {
    const learners = (outer: Outer | undefined, create: () => Learner): Learners => ({
      own: create(),
      // What a schema has made of a record has no outer fields any more.
      outer: new Map(type.schema ? [] : outer?.fields.map(({ key }) => [key, create()])),
    });
    this.#xml = learners(type.outer.xml, () => new Learner(true, notation));
    // A schema has had the notation applied already.
    this.#json = learners(type.outer.json, () => new Learner(false, type.schema ? undefined : notation));
    this.#type = type;
  }

  node(node: Node): void {
    // What a schema has made of an element is no longer XML.
    const { own, outer } = !this.#type.schema && isElement(node) ? this.#xml : this.#json;
    const { value } = node;
    own.learn(ownPart(value, outer));
    for (const [key, learner] of outer) if (isObject(value) && Object.hasOwn(value, key)) learner.learn(value[key]);
  }

  diagnostic({ code, path }: Diagnostic): void {
    if (code === 'model/rounded' && !this.#type.schema) this.#rounded.add(path ?? '');
  }

  /** With `isForText`, a fraction in XML stays as written, so that 1.10 is not 1.1. */
  finish(isForText: boolean): Learned {
    const omissions = new Omissions();
    const formats = [this.#xml, this.#json].filter(({ own }) => own.hasLearned);
    return {
      schemas: formats.map((learners) => this.#schemaOf(learners, isForText, omissions)),
      omissions: omissions.list().map(({ heading, paths }) => `${heading} ${paths.join(', ')}`),
    };
  }

  #schemaOf(learners: Learners, isForText: boolean, omissions: Omissions): LearnedSchema {
    const { name, key, references } = this.#type;
    const { isXml } = learners.own;
    const own = learners.own.finish(name);
    const shapes = new Map([...learners.outer].map(([field, learner]) => [field, learner.finish(field)]));
    const whole = { ...own, fields: new Map([...own.fields, ...shapes]) };
    const fractions = isXml
      ? cellsOf(whole).filter(({ scalars }) => isForText && scalars.has('number'))
      : [...this.#rounded].flatMap((pointer) => shapeAt(whole, pointer) ?? []);
    [...fractions, ...[...walk(whole)].filter(({ scalars }) => scalars.has('long-number'))].forEach(keepDigits);
    const outer = [...shapes].map(([field, shape]) => ({
      name: field,
      shape: learners.outer.get(field)?.hasLearned ? shape : undefined,
      required: false,
    }));
    const { type, definitions } = recordTypeOf({ name, isXml, own, outer }, new Set(), omissions);
    const named = [key, ...references.map(([field]) => field)];
    return jsonSchemaOf({ type: isXml ? withNamedAttributes(type, named) : type, definitions });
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
