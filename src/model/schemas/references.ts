/** Knows every subschema of a document by its keys, `$id` and anchors, and so what a `$ref` names. */
import { keysIn, member, toPointer, valueAt, type Keys } from '../pointer.js';
import { isObject, isSchema, mapSubschemas, type Schema, type SchemaObject } from './subschemas.js';

/** A schema where it stands in the document. */
export interface Subschema {
  readonly schema: Schema;
  readonly keys: Keys;
  /** The URI that its references are relative to. */
  readonly base: string;
}

/** Is told of each schema object when it is first seen. One that contains itself is not entered again. */
export type Inspect = (schema: SchemaObject, keys: Keys, containsItself: boolean) => void;

/** Stands in for the address of a document with no `$id`. */
const NO_ADDRESS = 'schema://document/';

/** zod and valibot write a `%` in the name of a definition as it is. */
function decode(fragment: string): string {
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}

function split(reference: string, base: string): { address: string; fragment: string } | undefined {
  const [address, fragment = ''] = reference.split(/#(.*)/s);
  try {
    return { address: address ? new URL(address, base).href : base, fragment: decode(fragment) };
  } catch {
    return undefined;
  }
}

export class References {
  readonly root: Subschema;
  private readonly inspect: Inspect | undefined;
  private readonly byPointer = new Map<string, Subschema>();
  private readonly byName = new Map<string, Subschema>();
  private readonly bySchema = new Map<Schema, Subschema>();

  constructor(document: Schema, inspect?: Inspect) {
    this.inspect = inspect;
    this.root = this.add(document, [], NO_ADDRESS, []);
  }

  /** Where a schema object stands. Of several places it gives the last. */
  find(schema: SchemaObject): Subschema | undefined {
    return this.bySchema.get(schema);
  }

  /** A subschema of another. One under an unknown keyword, such as OpenAPI's `components`, is first seen here. */
  inside(outer: Subschema, innerKeys: Keys, schema: Schema): Subschema {
    const keys = [...outer.keys, ...innerKeys];
    return this.byPointer.get(toPointer(keys)) ?? this.add(schema, keys, outer.base, []);
  }

  resolve(reference: string, from: Subschema): Subschema | undefined {
    const parts = split(reference, from.base);
    if (!parts) return undefined;
    if (!parts.fragment.startsWith('/')) return this.byName.get(`${parts.address}#${parts.fragment}`);
    const resource = this.byName.get(`${parts.address}#`);
    if (!resource) return undefined;
    const keys = keysIn(resource.schema, parts.fragment);
    const schema = valueAt(resource.schema, keys);
    return isSchema(schema) ? this.inside(resource, keys, schema) : undefined;
  }

  /** Gives nothing where the target depends on the way there: on several anchors of one name, none the root's. */
  resolveDynamic(reference: string, from: Subschema): Subschema | undefined {
    const target = this.resolve(reference, from);
    const anchor = member(target?.schema, '$dynamicAnchor');
    if (typeof anchor !== 'string' || !reference.endsWith(`#${anchor}`)) return target;
    const rivals = [...this.byPointer.values()].filter(({ schema }) => member(schema, '$dynamicAnchor') === anchor);
    return rivals.length === 1 ? target : rivals.find(({ base }) => base === this.root.base);
  }

  private add(schema: Schema, keys: Keys, outerBase: string, around: readonly Schema[]): Subschema {
    const id = member(schema, '$id');
    const named = typeof id === 'string' ? split(id, outerBase) : undefined;
    const added = { schema, keys, base: named?.address ?? outerBase };
    this.byPointer.set(toPointer(keys), added);
    if (!isObject(schema)) return added;
    const containsItself = around.includes(schema);
    this.inspect?.(schema, keys, containsItself);
    if (containsItself) return added;
    this.bySchema.set(schema, added);
    for (const anchor of [keys.length === 0 ? '' : undefined, named?.fragment, schema.$anchor, schema.$dynamicAnchor]) {
      if (typeof anchor === 'string') this.byName.set(`${added.base}#${anchor}`, added);
    }
    mapSubschemas(
      schema,
      (inner, innerKeys) => this.add(inner, [...keys, ...innerKeys], added.base, [...around, schema]).schema,
    );
    return added;
  }
}
