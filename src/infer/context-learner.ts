/** Learns a type's outer fields while its records are read, and names them when the record's own names are known. */
import { isDeepStrictEqual } from 'node:util';
import type { Ancestor, Node } from '../index.js';
import { isObject } from '../model/schemas/subschemas.js';
import { type Context, type Level, NAMELESS, type Offer } from './context.js';
import { claim } from './definitions.js';
import type { Omissions } from './omissions.js';
import { isXmlName, localName } from './path-tree.js';
import { type OuterShape, ownPart } from './record-type.js';
import type { Shape } from './shape.js';
import type { Learner } from './shape-learner.js';

export interface OuterField extends OuterShape {
  readonly path: string;
}

interface Taken {
  readonly offer: Offer;
  readonly level: Level;
  /** Undefined until it has had a value. */
  learner: Learner | undefined;
  visits: number;
  /** Its first value, and whether it has had another. */
  first: unknown;
  varies: boolean;
  /** Whether it has been text, and whether an object. */
  readonly forms: Set<string>;
}

const MOST_FIELDS = 100;

/** Names that differ only in case, prefix or `@` would be confused, by people or by a table. */
const folded = (name: string): string => localName(name.replace(/^@/, '')).toLowerCase();
const qualified = ({ qualifier, name }: Offer): string => `${qualifier}_${name}`;

export class ContextLearner {
  readonly #context: Context;
  readonly #isXml: boolean;
  readonly #newLearner: () => Learner;
  readonly #omissions: Omissions;
  /** What the learning read takes as outer fields, by names that are not likely to be a record's own. */
  readonly #read = new Map<string, Taken>();
  readonly #late = new Set<string>();
  /** By their paths. No outline has attributes, so they are taken from the ancestors as they come. */
  readonly #attributes = new Map<string, Taken>();
  /** The names that fields may want, and those of them that a record has. Its shape lacks the keys that are data. */
  readonly #wanted = new Set<string>();
  readonly #clashing = new Set<string>();
  /** Records with the same ancestors have the same values around them, which are learned at one visit. */
  #ancestors: readonly Ancestor[] | undefined;
  #visits = 0;

  constructor(context: Context, isXml: boolean, newLearner: () => Learner, omissions: Omissions) {
    this.#context = context;
    this.#isXml = isXml;
    this.#newLearner = newLearner;
    this.#omissions = omissions;
    const names = new Set<string>();
    for (const level of context.levels) {
      for (const offer of [...(level.key ? [level.key] : []), ...level.values]) {
        if (offer === level.key || this.#read.size < MOST_FIELDS)
          this.#read.set(claim(`(outer ${offer.name})`, names), this.#take(offer, level));
      }
    }
  }

  /** For the model of the learning read. */
  get paths(): Record<string, { xml: string } | { json: string }> {
    const pathOf = ({ path }: Offer): { xml: string } | { json: string } =>
      this.#isXml ? { xml: path } : { json: path };
    return Object.fromEntries([...this.#read].map(([name, { offer }]) => [name, pathOf(offer)]));
  }

  /** Gives the record's own value. */
  learn({ value, ancestors }: Node): unknown {
    if (ancestors !== this.#ancestors) this.#visit(value, ancestors);
    for (const key of this.#wanted) if (isObject(value) && Object.hasOwn(value, key)) this.#clashing.add(key);
    return ownPart(value, this.#read);
  }

  /** For a field of the learning read whose value came too late. */
  giveUp(name: string): void {
    this.#late.add(name);
  }

  /** From the outermost inwards. `own` is the shape of the records. */
  finish(own: Shape): OuterField[] {
    const read = [...this.#read].filter(([name]) => !this.#late.has(name)).map(([, taken]) => taken);
    const all = [...this.#attributes.values(), ...read];
    const kept = this.#context.levels
      .toReversed()
      .flatMap((level) => all.filter((taken) => taken.level === level && this.#isWorthKeeping(taken)));
    this.#tellOmissions(kept);
    // A record that is no object was learned as { value }, and is read so only with an outer field. This one never waits.
    if (kept.length === 0 && this.#read.size > 0 && !this.#isXml && own.fields.has('value'))
      return [{ name: claim('key', new Set(own.fields.keys())), path: 'name()', shape: undefined, required: false }];
    const ownKeys = [...own.fields.keys(), ...this.#clashing];
    const names = namesOf(
      kept.map(({ offer }) => offer),
      ownKeys,
    );
    return kept.map(({ offer, level, learner, visits, forms }, index) => ({
      name: names[index],
      path: offer.path,
      shape: offer === level.key ? undefined : learner?.finish(offer.name),
      required: visits === this.#visits,
      // Below the ancestors, text may have been an attribute of that name, which no object takes.
      isAny: this.#isXml && forms.size > 1 && offer.path.includes('/', level.out.length),
    }));
  }

  #take(offer: Offer, level: Level): Taken {
    this.#wanted.add(offer.name).add(qualified(offer));
    return { offer, level, learner: undefined, visits: 0, first: undefined, varies: false, forms: new Set() };
  }

  #note(taken: Taken, value: unknown): void {
    if (taken.visits++ === 0) taken.first = value;
    else taken.varies ||= !isDeepStrictEqual(value, taken.first);
    taken.forms.add(typeof value);
    (taken.learner ??= this.#newLearner()).learn(value);
  }

  #visit(value: unknown, ancestors: readonly Ancestor[]): void {
    this.#ancestors = ancestors;
    this.#visits++;
    for (const [name, taken] of this.#read) if (isObject(value) && name in value) this.#note(taken, value[name]);
    if (!this.#isXml) return;
    let place = '';
    for (const [index, { name, attributes }] of ancestors.entries()) {
      place += `/${name}`;
      const level = this.#context.levels.at(ancestors.length - 1 - index);
      // Those of xsi speak to a validator, and are no data.
      for (const key of Object.keys(attributes).filter((it) => !it.startsWith('xsi:'))) {
        const taken = level?.repeats ? this.#attribute(key, level) : undefined;
        if (taken) this.#note(taken, attributes[key]);
        else this.#omissions.add('outside', `${place}/@${key}`);
      }
    }
  }

  #attribute(key: string, level: Level): Taken | undefined {
    const path = `${level.out}@${key}`;
    if (!this.#attributes.has(path) && this.#attributes.size < MOST_FIELDS && isXmlName(key)) {
      const places = level.places.map((place) => `${place}/@${key}`);
      this.#attributes.set(path, this.#take({ path, name: localName(key), qualifier: level.name, places }, level));
    }
    return this.#attributes.get(path);
  }

  /** What all files share, such as a version, tells nothing of a record. */
  #isWorthKeeping(taken: Taken): boolean {
    const { offer, level, learner, varies } = taken;
    const isShared = level.isPerFile && offer !== level.key && !varies;
    return learner !== undefined && !isShared && !this.#isAmbiguous(taken);
  }

  /** The last name of a path may find an attribute of that name too, which is not what was learned. */
  #isAmbiguous({ offer, level }: Taken): boolean {
    const inside = offer.path.slice(level.out.length);
    if (offer === level.key || /\/|^@.*:/.test(inside)) return false;
    const isRival = (other: Taken): boolean =>
      other.level === level && other.offer !== offer && other.offer.name === offer.name;
    return [...this.#attributes.values()].some(isRival);
  }

  #tellOmissions(kept: readonly Taken[]): void {
    const omissions = this.#omissions;
    for (const taken of this.#attributes.values())
      if (!kept.includes(taken)) for (const place of taken.offer.places) omissions.add('outside', place);
    for (const { offer } of kept) for (const place of offer.places) omissions.keep(place);
    if (kept.length > 0) for (const place of this.#context.emptySections) omissions.add('empty', place);
  }
}

/** A field has its own name unless the record or another field has that too. What is still not unique is numbered. */
function namesOf(offers: readonly Offer[], ownKeys: readonly string[]): string[] {
  // zod would drop a field of this name.
  const own = new Set([...ownKeys, '__proto__'].map(folded));
  const taken = new Set(own);
  const isShared = (offer: Offer): boolean =>
    offers.some((other) => other !== offer && folded(other.name) === folded(offer.name));
  return offers.map((offer) => {
    const isQualified = own.has(folded(offer.name)) || (offer.qualifier !== NAMELESS && isShared(offer));
    const name = isQualified ? qualified(offer) : offer.name;
    return name + claim(folded(name), taken).slice(folded(name).length);
  });
}
