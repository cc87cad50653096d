/** Names the recursive objects of a model. */
import type { Type } from './draft.js';
import { type Shape, walk } from './shape.js';

/** Past this depth a value may be anything. Validators and compilers run out of stack long before the reader does. */
export const DEEPEST = 24;

/** `name`, or else the first of `name2`, `name3` and so on that is free. It is then taken. */
export function claim(name: string, taken: Set<string>): string {
  let free = name;
  for (let n = 2; taken.has(free); n++) free = `${name}${n}`;
  taken.add(free);
  return free;
}

export class Definitions {
  readonly types = new Map<string, Type>();
  readonly #recursive: ReadonlySet<Shape | undefined>;
  readonly #names = new Map<Shape, string>();
  readonly #taken: Set<string>;

  /** `taken` holds the names that the model's other types use. */
  constructor(root: Shape, taken: Set<string>) {
    this.#recursive = new Set([...walk(root)].map(({ same }) => same));
    this.#taken = taken;
  }

  isRecursive(shape: Shape): boolean {
    return shape.same !== undefined || this.#recursive.has(shape);
  }

  /** The type of a shape's objects: what `describe` gives, or a reference to that. */
  objectsOf(shape: Shape, key: string, describe: (shape: Shape) => Type): Type {
    if (!this.isRecursive(shape)) return describe(shape);
    const defined = shape.same ?? shape;
    let name = this.#names.get(defined);
    if (name === undefined) {
      name = claim(/[A-Za-z][A-Za-z\d]*(?=[^:]*$)/.exec(key)?.[0] ?? 'node', this.#taken);
      this.#names.set(defined, name);
      this.types.set(name, describe(defined));
    }
    return { kind: 'reference', name };
  }
}
