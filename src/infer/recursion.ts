/** Finds objects that nest in their own kind, so that the model takes any depth and not only the depths seen. */
import { type Kept, mergeObjects, MOST_FIELDS, type Shape, walk } from './shape.js';

interface Outer {
  readonly shape: Shape;
  readonly name: string;
  /** Its field that leads to the shape at hand. */
  readonly through: string;
}

export function foldRecursion(root: Shape, rootName: string, kept: Kept): void {
  function visit(shape: Shape, name: string, around: readonly Outer[]): void {
    const outer = around.find((it) => isSameKind(it, shape, name) && staysWithoutMaps(it.shape));
    if (outer) {
      const objects = { ...shape, fields: new Map(shape.fields) };
      shape.fields.clear();
      shape.same = outer.shape;
      mergeObjects(outer.shape, objects, kept);
    }
    if (shape.items) visit(shape.items, name, around);
    for (const [key, field] of shape.fields) visit(field, key, [...around, { shape, name, through: key }]);
  }
  visit(root, rootName, []);
}

function isSameKind(outer: Outer, shape: Shape, name: string): boolean {
  const keys = [...shape.fields.keys()].filter((key) => key !== '#text');
  const shared = keys.filter((key) => outer.shape.fields.has(key)).length;
  if (shared === 0 || shared < keys.length / 2) return false;
  return name === outer.name || (shared > 1 && shape.fields.has(outer.through));
}

/** Making a map merges shapes, which cannot be done once they are recursive. */
function staysWithoutMaps(outer: Shape): boolean {
  const shapes = [...walk(outer)];
  return (
    !shapes.some(({ rest }) => rest) && new Set(shapes.flatMap(({ fields }) => [...fields.keys()])).size < MOST_FIELDS
  );
}
