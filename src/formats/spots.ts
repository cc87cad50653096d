/** Where the parts of a value were written. They are looked for only when something must be blamed. */
import type { Span } from '../diagnostics/fault.js';
import type { Keys } from '../model/pointer.js';

export interface Spot extends Span {
  /** Its key, attribute name or start tag. */
  readonly name: Span;
  /** Where the part is missing: the name of what was written there and is most likely meant. */
  readonly writtenAs?: string;
  /** Where the part is missing: whether it was written, but empty. */
  readonly isEmpty?: boolean;
  /** Where an outer field is missing: the path that led to no value. */
  readonly outerPath?: string;
}

/** The parts that are asked for, so that a fault in a huge record does not cost a spot for each of its parts. */
export class SpotTree {
  /** Stays undefined for a part that was not written. */
  spot: Spot | undefined = undefined;
  private children: Map<string, SpotTree> | undefined = undefined;

  add(keys: Keys): void {
    keys.reduce((tree: SpotTree, key) => tree.child(key) ?? tree.addChild(key), this);
  }

  get hasChildren(): boolean {
    return this.children !== undefined;
  }

  child(key: string | number): SpotTree | undefined {
    return this.children?.get(String(key));
  }

  at(keys: Keys): SpotTree | undefined {
    return keys.reduce((tree: SpotTree | undefined, key) => tree?.child(key), this);
  }

  /** The spot of a part, or of the nearest part around it that was written. */
  nearest(keys: Keys): Spot | undefined {
    let { spot } = this;
    keys.reduce((tree: SpotTree | undefined, key) => {
      const child = tree?.child(key);
      spot = child?.spot ?? spot;
      return child;
    }, this);
    return spot;
  }

  private addChild(key: string | number): SpotTree {
    const child = new SpotTree();
    (this.children ??= new Map()).set(String(key), child);
    return child;
  }
}
