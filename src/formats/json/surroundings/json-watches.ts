/** Follows the paths of outer fields through objects. Arrays are passed over. */
import type { RecordType } from '../../../model/model.js';
import type { OuterField } from '../../../model/surroundings.js';
import { asksFor, follow, forOtherTypes, hold, NOT_FOLLOWED, type Followed } from '../../surroundings/holdings.js';
import type { Watch } from '../../surroundings/holdings.js';
import type { JsonLevel } from '../document/json-cursor.js';
import type { JsonSelection } from '../document/json-selection.js';

/** For the member of an object with a key, or the item of an array. */
export function followMember(watches: readonly Watch[], member: string | number): Followed {
  if (watches.length === 0) return NOT_FOLLOWED;
  if (typeof member === 'number') return { inner: watches, found: NOT_FOLLOWED.found };
  return asksFor(watches, member) ? follow(watches, ({ local }) => local === member) : NOT_FOLLOWED;
}

/** For the value being read in a level. `type` is set if it is a record. */
export function followIn(level: JsonLevel | undefined, type: RecordType | undefined): Followed {
  if (!level || level.watches.length === 0) return NOT_FOLLOWED;
  return followMember(type ? forOtherTypes(level.watches, type.position) : level.watches, level.syntax.member);
}

export class JsonWatches {
  private readonly fields: readonly OuterField[];
  private readonly selection: JsonSelection;

  constructor(types: readonly RecordType[], selection: JsonSelection) {
    this.fields = types.flatMap(({ outer }) => outer.json?.fields ?? []);
    this.selection = selection;
  }

  /** Gives a new level its holdings and watches, and tells whose value it is. `type` is set if it is a parent. */
  enter(level: JsonLevel, type: RecordType | undefined): Followed['found'] {
    const { inner, found } = followIn(level.parent, type);
    level.watches = inner;
    if (level.syntax.bracket === '[') return found;
    // The holders of a JSON cursor are its objects.
    hold(
      level,
      this.fields,
      this.selection,
      ({ local }, outer) => !outer || (outer as JsonLevel).syntax.member === local,
    );
    return found;
  }
}
