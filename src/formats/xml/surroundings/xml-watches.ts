/** Follows the paths of outer fields through elements. */
import type { OuterName } from '../../../model/selectors/outer-path.js';
import { asksFor, follow, hold, NOT_FOLLOWED, type Followed, type Watch } from '../../surroundings/holdings.js';
import { forOtherTypes, NO_WATCHES } from '../../surroundings/holdings.js';
import type { RecordType } from '../../../model/model.js';
import type { OuterField } from '../../../model/surroundings.js';
import { isInNamespace, isSameNamespace, type Scope } from '../document/namespaces.js';
import type { XmlLevel } from '../document/xml-cursor.js';
import type { XmlSelection } from '../document/xml-selection.js';
import type { Name } from '../names.js';

/** An element or attribute, with the namespaces in force there. */
export interface Named {
  readonly name: Name;
  readonly scope: Scope;
}

/** The element that a member is in. */
export interface OwningElement {
  readonly written: string;
  readonly scope: Scope;
}

export function ownerAt({ name, syntax }: XmlLevel): OwningElement {
  return { written: String(name), scope: syntax };
}

export class XmlWatches {
  private readonly fields: readonly OuterField[];
  private readonly namespaces: ReadonlyMap<string, string>;
  private readonly selection: XmlSelection;

  constructor(types: readonly RecordType[], namespaces: ReadonlyMap<string, string>, selection: XmlSelection) {
    this.fields = types.flatMap(({ outer }) => outer.xml?.fields ?? []).filter(({ path }) => path.ups !== 0);
    this.namespaces = namespaces;
    this.selection = selection;
  }

  /** Gives a new level its holdings and watches, and tells whose value it is. `type` is set if it is a parent. */
  enter(level: XmlLevel, element: Named, type: RecordType | undefined): Followed['found'] {
    const { inner, found } = this.toElementIn(level.parent, element, type);
    level.watches = inner;
    hold(level, this.fields, this.selection, (name) => this.isNamed(name, element));
    return found;
  }

  /** `type` is set if the element is a record. */
  toElementIn(level: XmlLevel | undefined, element: Named, type: RecordType | undefined): Followed {
    const watches = level ? level.watches : NO_WATCHES;
    if (!level || !asksFor(watches, element.name.local)) return NOT_FOLLOWED;
    return this.toElement(type ? forOtherTypes(watches, type.position) : watches, element, ownerAt(level));
  }

  /** The last name is found as a field is, and the others as a selector's are. */
  toElement(watches: readonly Watch[], element: Named, owner: OwningElement): Followed {
    return follow(
      watches,
      (name, isLast) =>
        !name.isAttribute && (isLast ? this.isField(name, element, owner) : this.isNamed(name, element)),
    );
  }

  toAttribute(watches: readonly Watch[], name: Name, owner: OwningElement): Followed['found'] {
    if (!asksFor(watches, name.local)) return NOT_FOLLOWED.found;
    // One with no prefix is in no namespace, whatever the default is.
    const fits = (wanted: OuterName): boolean =>
      (wanted.prefix === undefined || name.prefix !== '') && this.isField(wanted, { name, scope: owner.scope }, owner);
    return follow(watches, (wanted, isLast) => isLast && fits(wanted)).found;
  }

  private isField(wanted: OuterName, member: Named, owner: OwningElement): boolean {
    if (!this.isNamed(wanted, member)) return false;
    const { name, scope } = member;
    if (wanted.prefix !== undefined || name.prefix === '') return true;
    return isSameNamespace(
      name.prefix,
      scope,
      owner.written.slice(0, Math.max(owner.written.indexOf(':'), 0)),
      owner.scope,
    );
  }

  private isNamed({ prefix, local }: OuterName, { name, scope }: Named): boolean {
    return (
      local === name.local && (prefix === undefined || isInNamespace(name, scope, prefix, this.namespaces.get(prefix)))
    );
  }
}
