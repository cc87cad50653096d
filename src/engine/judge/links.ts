import { faultAt } from '../../diagnostics/fault.js';
import type { Policy, Ruling } from '../../diagnostics/policy.js';
import type { Diagnostic, Location, Node } from '../../events.js';
import { KeyMap, keyOf, linkField, type Owner } from '../../model/keys.js';
import type { RecordType } from '../../model/model.js';
import { fieldName, type Keys } from '../../model/pointer.js';
import type { Blame } from './blame.js';
import { diagnose } from './diagnose.js';

/** A field that holds another record's key. It pins no input. */
export interface Reference {
  readonly target: string;
  readonly key: string;
  readonly value: unknown;
  readonly path: Keys;
  readonly record: NonNullable<Diagnostic['record']>;
  readonly source: string;
  readonly location: Location;
  /** That of the read which found it. */
  readonly policy: Policy;
}

/** Where a read keeps keys and references. Several reads may share one. */
export interface Links {
  /** Whether other sources belong with this one, so that references may stay open, and a type may have no records. */
  readonly isShared: boolean;
  owner(type: string, key: string): Owner | undefined;
  claim(key: string, node: Node): void;
  /** Whether a reference to a key is to be kept. Finding its place takes time. */
  needs(type: string, key: string): boolean;
  keep(reference: Reference): void;
  /** The references that were kept and are still open, in input order. */
  dangling(): Reference[];
}

export function ruleOnDangling({ target, value, path, record, source, location, policy }: Reference): Ruling {
  const parameters = { type: target, field: fieldName(path, record.type), key: value };
  const found = { ...faultAt('model/dangling-reference', parameters, location), path, value };
  return policy.rule(diagnose(found, { source, record, place: () => ({ location }), locate: () => location }, policy));
}

/** Claims a node's key, and keeps those of its references that are needed. Only those cost a `Blame`. */
export function linkNode(
  node: Node,
  type: RecordType,
  { links, policy }: { readonly links: Links; readonly policy: Policy },
  blameOf: () => Blame,
): void {
  const own = type.key === undefined ? undefined : keyOf(linkField(node.value, type.key).value);
  if (own !== undefined) links.claim(own, node);
  const needed: Pick<Reference, 'target' | 'key' | 'value' | 'path'>[] = [];
  for (const [name, target] of type.references) {
    const { field, value: held } = linkField(node.value, name);
    const values: unknown[] = Array.isArray(held) ? held : [held];
    for (const [position, value] of values.entries()) {
      const key = keyOf(value);
      if (key === undefined || !links.needs(target, key)) continue;
      // A string that is a slice would pin its record.
      needed.push({
        target,
        key,
        value: typeof value === 'string' ? key : value,
        path: Array.isArray(held) ? [field, position] : [field],
      });
    }
  }
  if (needed.length === 0) return;
  const blame = blameOf();
  const { record, source } = blame;
  for (const [index, { start }] of blame.spots(needed.map(({ path }) => path)).entries()) {
    links.keep({ ...needed[index], record, source, location: blame.locate(start), policy });
  }
}

export function entryOf<Value>(map: Map<string, KeyMap<Value>>, type: string): KeyMap<Value> {
  let entry = map.get(type);
  if (!entry) map.set(type, (entry = new KeyMap()));
  return entry;
}

/** Keeps only what a streaming read needs: the keys, and the references that are still open. */
export class OpenLinks implements Links {
  readonly isShared: boolean;
  private readonly owners = new Map<string, KeyMap<Owner>>();
  private readonly open = new Map<string, KeyMap<{ order: number; reference: Reference }[]>>();
  private count = 0;

  constructor(isShared: boolean) {
    this.isShared = isShared;
  }

  owner(type: string, key: string): Owner | undefined {
    return this.owners.get(type)?.get(key);
  }

  claim(key: string, { type, source, location }: Node): void {
    entryOf(this.owners, type).add(key, { source, location });
    this.open.get(type)?.delete(key);
  }

  needs(type: string, key: string): boolean {
    return this.owner(type, key) === undefined;
  }

  keep(reference: Reference): void {
    const open = entryOf(this.open, reference.target);
    const entry = { order: this.count++, reference };
    const waiting = open.get(reference.key);
    if (waiting) waiting.push(entry);
    else open.add(reference.key, [entry]);
  }

  dangling(): Reference[] {
    const entries = [...this.open.values()].flatMap((open) => [...open.values()].flat());
    return entries.sort((a, b) => a.order - b.order).map(({ reference }) => reference);
  }
}
