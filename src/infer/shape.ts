/** What has been seen at one place in the records. Shapes merge, which is how they stay small. */
import type { Seen } from './scalar-kinds.js';

export interface Shape {
  /** How many of the objects around it had it. */
  holders: number;
  /** In XML: whether an element had more than one. */
  repeats: boolean;
  /** How many of its values were objects. In XML every element is one, unless it is nil. */
  objects: number;
  /** In XML: how many were nil. */
  nils: number;
  /** In XML: how many had text beside children, and how many had children of several names and no text. */
  mixed: number;
  structured: number;
  /** The kinds of its other values. */
  readonly scalars: Set<Seen>;
  readonly fields: Map<string, Shape>;
  /** The values under keys that are data. */
  rest?: Shape;
  /** The items of JSON arrays. */
  items?: Shape;
  /** Recursion: the shape around this one that stands for its objects. */
  same?: Shape;
}

/** Whether a key stays a field where the keys beside it are data. */
export type Kept = (key: string) => boolean;

export const MOST_FIELDS = 1000;
const LONGEST_KEY = 200;

export function emptyShape(): Shape {
  return {
    holders: 0,
    repeats: false,
    objects: 0,
    nils: 0,
    mixed: 0,
    structured: 0,
    scalars: new Set(),
    fields: new Map(),
  };
}

/** The shape that takes the values under a key. */
export function fieldOf(shape: Shape, key: string, kept: Kept): Shape {
  const known = shape.fields.get(key);
  if (known) return known;
  if (shape.fields.size >= MOST_FIELDS || key.length > LONGEST_KEY) return toMap(shape, kept);
  if (shape.rest && !kept(key)) return shape.rest;
  const field = emptyShape();
  shape.fields.set(key, field);
  return field;
}

/** Takes the object's keys for data, and gives the shape of all their values. */
export function toMap(shape: Shape, kept: Kept): Shape {
  if (shape.rest) return shape.rest;
  const rest = (shape.rest = emptyShape());
  for (const [key, field] of shape.fields) {
    if (kept(key)) continue;
    shape.fields.delete(key);
    merge(rest, field, kept);
  }
  return rest;
}

/** Adds what `other` has seen to `shape`. There must be no recursion in `other`. */
function merge(shape: Shape, other: Shape, kept: Kept): void {
  shape.holders += other.holders;
  shape.repeats ||= other.repeats;
  for (const seen of other.scalars) shape.scalars.add(seen);
  if (other.items) merge((shape.items ??= emptyShape()), other.items, kept);
  mergeObjects(shape.same ?? shape, other, kept);
}

export function mergeObjects(shape: Shape, other: Shape, kept: Kept): void {
  shape.objects += other.objects;
  shape.nils += other.nils;
  shape.mixed += other.mixed;
  shape.structured += other.structured;
  if (other.rest) merge(toMap(shape, kept), other.rest, kept);
  for (const [key, field] of other.fields) merge(fieldOf(shape, key, kept), field, kept);
}

/** The shape and all below it, outermost first. Each may be changed before its children are reached. */
export function* walk(root: Shape): Generator<Shape> {
  const waiting = [root];
  for (const shape of waiting) {
    yield shape;
    waiting.push(...shape.fields.values());
    if (shape.rest) waiting.push(shape.rest);
    if (shape.items) waiting.push(shape.items);
  }
}
