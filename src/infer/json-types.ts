/** The type of what was seen in JSON. */
import { DEEPEST, type Definitions } from './definitions.js';
import { type Type, union } from './draft.js';
import { commonScalar, NUMBER_KINDS, type Seen, STRING_KINDS } from './scalar-kinds.js';
import type { Shape } from './shape.js';

export function jsonTypeOf(shape: Shape, key: string, definitions: Definitions, depth = 0): Type {
  if (depth > DEEPEST || shape.scalars.has('any')) return { kind: 'any' };
  const inner = (inside: Shape, name = key): Type => jsonTypeOf(inside, name, definitions, depth + 1);
  const objectOf = ({ fields, objects, rest }: Shape): Type => ({
    kind: 'object',
    fields: [...fields].map(([name, field]) => ({
      name,
      type: inner(field, name),
      required: field.holders >= objects,
    })),
    // Objects that were all empty tell nothing of their keys.
    rest: rest ? inner(rest) : fields.size === 0 ? { kind: 'any' } : undefined,
  });
  const members = scalarsOf(shape.scalars);
  if (shape.items) members.push({ kind: 'list', item: inner(shape.items) });
  if (shape.objects > 0) members.push(definitions.objectsOf(shape, key, objectOf));
  // Nor do values that were all null tell what else they may be.
  return union(members.length > 0 && shape.scalars.has('null') ? [...members, { kind: 'null' }] : members);
}

function scalarsOf(seen: ReadonlySet<Seen>): Type[] {
  // No type of number holds both decimals and long integers exactly.
  if (seen.has('number') && seen.has('bigint')) return [{ kind: 'any' }];
  return [STRING_KINDS, NUMBER_KINDS, ['boolean'] as const]
    .map((family) => family.filter((kind) => seen.has(kind)))
    .filter((kinds) => kinds.length > 0)
    .map((kinds) => ({ kind: commonScalar(kinds) }));
}
