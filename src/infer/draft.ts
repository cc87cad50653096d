/** An inferred model, before it is printed in one language or the other. */

import type { TypeDefinition } from '../index.js';

/**
 * `date`, `date-time` and `local-date-time` are ISO 8601 strings. `js-date` is any other date, read as a `Date`.
 * `decimal` is a number that is read as text.
 */
export type Scalar =
  | 'any'
  | 'null'
  | 'boolean'
  | 'integer'
  | 'number'
  | 'bigint'
  | 'decimal'
  | 'string'
  | 'date'
  | 'date-time'
  | 'local-date-time'
  | 'js-date';

/** OpenAPI's `xml` annotation. */
interface XmlHint {
  readonly name?: string;
  readonly wrapped?: boolean;
}

export interface Field {
  readonly name: string;
  readonly type: Type;
  readonly required: boolean;
}

export interface ObjectType {
  readonly kind: 'object';
  readonly fields: readonly Field[];
  /** The type of every other key, where keys are data. */
  readonly rest?: Type;
}

export type Type = (
  | { readonly kind: Scalar }
  | ObjectType
  | { readonly kind: 'list'; readonly item: Type }
  | { readonly kind: 'union'; readonly members: readonly Type[] }
  | { readonly kind: 'reference'; readonly name: string }
) & { readonly xml?: XmlHint };

/** One type of the model. */
export interface Draft {
  readonly name: string;
  readonly select: TypeDefinition['select'];
  readonly outer: TypeDefinition['outer'];
  readonly type: Type;
  /** The recursive objects, by the name that references use. */
  readonly definitions: ReadonlyMap<string, Type>;
}

export function union(members: readonly Type[]): Type {
  if (members.length === 0 || members.some(({ kind }) => kind === 'any')) return { kind: 'any' };
  return members.length === 1 ? members[0] : { kind: 'union', members };
}
