/** What we know of the inside of a zod schema, and how to make a changed copy of one. The user's own is never touched. */
import type { StandardSchemaV1 } from '@standard-schema/spec';
import { isContainer } from '../pointer.js';

/** What zod hands to a transform beside the value. */
export interface Payload {
  value: unknown;
  readonly issues: unknown[];
}

export type Transform = (value: unknown, payload: Payload) => unknown;

export interface Definition {
  readonly [setting: string]: unknown;
  readonly type?: string;
  readonly in?: ZodPart;
  readonly out?: ZodPart;
  readonly shape?: Readonly<Record<string, ZodPart>>;
  readonly transform?: Transform;
  readonly values?: readonly unknown[];
}

/** A zod schema, or any schema inside it. */
export interface ZodPart extends StandardSchemaV1 {
  readonly _zod: {
    readonly def: Definition;
    readonly constr: new (definition: Definition) => ZodPart;
    /** Set if the value may be absent. */
    readonly optin?: string;
    /** Of a lazy schema. */
    readonly innerType?: ZodPart;
    /** zod/mini has none. */
    readonly processJSONSchema?: unknown;
    toJSONSchema?: () => object;
  };
  readonly meta?: () => Readonly<Record<string, unknown>> | undefined;
}

/** The settings that hold a part, or a list of parts. */
const HOLDS_PARTS = [
  ...['innerType', 'in', 'out', 'left', 'right', 'options'],
  ...['element', 'items', 'rest', 'keyType', 'valueType', 'catchall'],
];

export function isZodPart(value: unknown): value is ZodPart {
  return isContainer(value) && isContainer(value._zod) && 'constr' in value._zod;
}

/** The user's function, if this is `z.preprocess` or another pipe that starts with a transform. */
export function preprocessOf({ _zod: { def } }: ZodPart): Transform | undefined {
  const first = def.type === 'pipe' ? def.in?._zod.def : undefined;
  return first?.type === 'transform' ? first.transform : undefined;
}

export function withSettings({ _zod: { def, constr } }: ZodPart, settings: Definition): ZodPart {
  // A default is a getter, which must go on giving a new value each time.
  const descriptors = { ...Object.getOwnPropertyDescriptors(def), ...Object.getOwnPropertyDescriptors(settings) };
  return new constr(Object.defineProperties({}, descriptors));
}

/** The settings that hold parts, with copies of those. A schema recurs through fields and `lazy`, so these wait. */
function innerCopies({ _zod: internals }: ZodPart, copy: (part: ZodPart) => ZodPart): Definition {
  const { def } = internals;
  const copyAny = (held: unknown): unknown =>
    Array.isArray(held) ? held.map(copyAny) : isZodPart(held) ? copy(held) : held;
  if (def.type === 'lazy') return { getter: () => copyAny(internals.innerType), _cachedInner: undefined };
  const settings = Object.fromEntries(HOLDS_PARTS.filter((key) => def[key]).map((key) => [key, copyAny(def[key])]));
  if (!def.shape) return settings;
  const shape = {};
  for (const key of Reflect.ownKeys(def.shape)) {
    Object.defineProperty(shape, key, {
      enumerable: true,
      configurable: true,
      get: () => copyAny(Reflect.get(def.shape ?? {}, key)),
    });
  }
  return { ...settings, shape };
}

/** Copies a schema from the inside out. `make` gets each part, and the settings that hold the copies of its own parts. */
export function copyParts(root: ZodPart, make: (part: ZodPart, inner: Definition) => ZodPart): ZodPart {
  const copies = new Map<ZodPart, ZodPart>();
  const copy = (part: ZodPart): ZodPart => {
    let made = copies.get(part);
    if (!made) copies.set(part, (made = make(part, innerCopies(part, copy))));
    return made;
  };
  return copy(root);
}
