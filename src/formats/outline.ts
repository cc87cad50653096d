import type { Location } from '../events.js';
import { intern } from '../input/strings.js';

/** Past so many different children, the names are taken to be data, and the rest are counted as one. */
const MOST_CHILDREN = 200;
const MOST_PATHS = 5000;
const LONGEST_NAME = 200;

/** Stands for the items of an array, and for the children that have no room under their own name. */
export const ITEMS = Symbol('items');
export const OTHERS = Symbol('others');

export type OutlineKey = string | typeof ITEMS | typeof OTHERS;

/** A path that the input has, outside the records or down to them. The tree of them is bounded in size. */
export class Outline {
  /** How often the path occurs. */
  count = 0;
  /** Whether records were found at or below it. */
  holdsRecords = false;
  readonly children = new Map<OutlineKey, Outline>();
  readonly key: OutlineKey;
  readonly parent: Outline | undefined;
  /** Where it first occurs. */
  readonly location: Location;
  private readonly budget: { paths: number };

  /** Without a parent this is the input as a whole, whose children are the roots. */
  constructor(location: Location, key: OutlineKey = '', parent?: Outline) {
    this.location = location;
    this.key = key;
    this.parent = parent;
    this.budget = parent ? parent.budget : { paths: MOST_PATHS };
  }

  /** Counts a child. Gives undefined where the outline has no more room. */
  visit(key: OutlineKey, location: Location): Outline | undefined {
    let child = this.children.get(key);
    if (!child) {
      const hasRoom = typeof key !== 'string' || (this.children.size < MOST_CHILDREN && key.length <= LONGEST_NAME);
      if (!hasRoom) return this.visit(OTHERS, location);
      if (this.budget.paths === 0) return undefined;
      this.budget.paths--;
      child = new Outline(location, typeof key === 'string' ? intern(key) : key, this);
      this.children.set(child.key, child);
    }
    child.count++;
    return child;
  }

  markRecord(): void {
    if (this.holdsRecords) return;
    this.holdsRecords = true;
    this.parent?.markRecord();
  }

  /** All paths below this one, the shallow ones first. */
  descendants(): Outline[] {
    const all = [...this.children.values()];
    for (const outline of all) all.push(...outline.children.values());
    return all;
  }
}
