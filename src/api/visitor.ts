import type { Model, Visitor } from '../events.js';
import { isContainer } from '../model/pointer.js';

export const METHODS = ['node', 'diagnostic', 'rejected', 'progress', 'end'] as const;

/** Under this key a visitor that keeps something about a read makes an instance for each. */
export const FOR_ONE_READ = Symbol('for one read');

export type Reusable = Visitor & { readonly [FOR_ONE_READ]?: (given: Visitor) => Visitor };

function isVisitor(value: unknown): value is Reusable {
  return isContainer(value) && METHODS.every((name) => value[name] === undefined || typeof value[name] === 'function');
}

/**
 * Checks a visitor, and gives the one that a read is to call. It forgets the types of the model: from here on, the
 * schemas vouch for them.
 */
export function acceptVisitor<M extends Model>(visitor: Visitor<M>): Visitor {
  const given: unknown = visitor;
  if (isVisitor(given)) return given[FOR_ONE_READ]?.(given) ?? given;
  throw new TypeError(`a visitor must be an object with any of the methods ${METHODS.join(', ')}`);
}
