import { isObject } from '../../model/schemas/subschemas.js';
import type { Struct } from '../tables/layout.js';
import type { Place } from './place.js';

/** Puts the members of objects into the order of a struct's columns, and reports those that have none. */
export class Members {
  /** By column. Whoever writes them leaves them as they are. */
  readonly values: unknown[];
  private readonly names: readonly string[];
  private readonly indexes: ReadonlyMap<string, number>;
  private readonly place: Place;

  constructor({ columns }: Struct, place: Place) {
    this.names = columns.map(({ name }) => name);
    this.indexes = new Map(this.names.map((name, index) => [name, index]));
    this.values = this.names.map(() => undefined);
    this.place = place;
  }

  /** Fills `values`, and tells whether there was an object to fill them from. */
  take(object: unknown): boolean {
    const { names, values } = this;
    for (let i = 0; i < values.length; i++) values[i] = undefined;
    if (!isObject(object)) {
      if (object !== null && object !== undefined) this.place.reportMisfit('an object', object);
      return false;
    }
    let next = 0;
    for (const key in object) {
      const value: unknown = object[key];
      // Most objects are in the order of their schema.
      const index = next < names.length && names[next] === key ? next : this.indexes.get(key);
      if (index !== undefined) {
        values[index] = value;
        next = index + 1;
      } else if (value !== undefined && !(Array.isArray(value) && value.length === 0)) {
        // An empty list loses nothing, and is what a parent has left of its children.
        this.place.reportNoColumn(key);
      }
    }
    return true;
  }
}
