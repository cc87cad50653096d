/** Knows every subschema of a document by its path, `$id` and anchors, and so what a `$ref` names. */
import { type Mistake, mistakesIn } from './mistakes.js';
import { type Path, type Schema, isObject, isSchema, mapSubschemas, member, pathOf, pointerOf } from './schema.js';

/** A schema where it stands in the document. */
export interface Place {
  readonly schema: Schema;
  readonly path: Path;
  /** The URI that its references are relative to. */
  readonly base: string;
}

/** Stands in for the address of a document with no `$id`. */
const NO_ADDRESS = 'schema://document/';

function split(reference: string, base: string): { address: string; fragment: string } | undefined {
  const [address, fragment = ''] = reference.split(/#(.*)/s);
  try {
    return { address: address ? new URL(address, base).href : base, fragment: decodeURIComponent(fragment) };
  } catch {
    return undefined;
  }
}

export class References {
  /** What is wrong with the schemas seen so far. */
  readonly mistakes: Mistake[] = [];
  readonly root: Place;
  readonly #byPointer = new Map<string, Place>();
  readonly #byName = new Map<string, Place>();

  constructor(document: Schema) {
    this.root = this.#add(document, [], NO_ADDRESS, []);
  }

  /** The place of a subschema. One under an unknown keyword, such as OpenAPI's `components`, is first seen here. */
  inside(outer: Place, steps: Path, schema: Schema): Place {
    const path = [...outer.path, ...steps];
    return this.#byPointer.get(pointerOf(path)) ?? this.#add(schema, path, outer.base, []);
  }

  resolve(reference: string, from: Place): Place | undefined {
    const parts = split(reference, from.base);
    if (!parts) return undefined;
    if (!parts.fragment.startsWith('/')) return this.#byName.get(`${parts.address}#${parts.fragment}`);
    const resource = this.#byName.get(`${parts.address}#`);
    if (!resource) return undefined;
    const steps = pathOf(parts.fragment, resource.schema);
    const schema = steps.reduce<unknown>(member, resource.schema);
    return isSchema(schema) ? this.inside(resource, steps, schema) : undefined;
  }

  /** Gives nothing where the target depends on the way there: on several anchors of one name, none the root's. */
  resolveDynamic(reference: string, from: Place): Place | undefined {
    const target = this.resolve(reference, from);
    const anchor = member(target?.schema, '$dynamicAnchor');
    if (typeof anchor !== 'string' || !reference.endsWith(`#${anchor}`)) return target;
    const rivals = [...this.#byPointer.values()].filter(({ schema }) => member(schema, '$dynamicAnchor') === anchor);
    return rivals.length === 1 ? target : rivals.find(({ base }) => base === this.root.base);
  }

  #add(schema: Schema, path: Path, outerBase: string, around: readonly Schema[]): Place {
    const id = member(schema, '$id');
    const named = typeof id === 'string' ? split(id, outerBase) : undefined;
    const place = { schema, path, base: named?.address ?? outerBase };
    this.#byPointer.set(pointerOf(path), place);
    if (!isObject(schema)) return place;
    if (around.includes(schema)) {
      this.mistakes.push({ path, message: 'the schema contains itself; use $ref for recursion' });
      return place;
    }
    for (const anchor of [path.length === 0 ? '' : undefined, named?.fragment, schema.$anchor, schema.$dynamicAnchor]) {
      if (typeof anchor === 'string') this.#byName.set(`${place.base}#${anchor}`, place);
    }
    for (const mistake of mistakesIn(schema)) this.mistakes.push({ ...mistake, path: [...path, ...mistake.path] });
    mapSubschemas(
      schema,
      (inner, steps) => this.#add(inner, [...path, ...steps], place.base, [...around, schema]).schema,
    );
    return place;
  }
}
