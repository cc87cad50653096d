import type { Model, Visitor } from '../events.js';
import { isContainer } from '../model/pointer.js';

const METHODS = ['node', 'diagnostic', 'rejected', 'progress', 'end'];

/** Checks a visitor, and forgets the types of its model: from here on, the schemas vouch for them. */
export function acceptVisitor<M extends Model>(visitor: Visitor<M>): Visitor {
  const object: unknown = visitor;
  if (
    isContainer(object) &&
    METHODS.every((name) => object[name] === undefined || typeof object[name] === 'function')
  ) {
    return object;
  }
  throw new TypeError(`a visitor must be an object with any of the methods ${METHODS.join(', ')}`);
}
