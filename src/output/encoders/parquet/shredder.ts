/**
 * Takes records apart into their leaves, as they come, so that none is kept. Beside its values a leaf has two levels for
 * each slot: how many of the fields on its path are there (definition), and which list has a new item (repetition).
 */
import { type ColumnType, type LeafKind, ONLY_COLUMN, type Struct } from '../../tables/layout.js';
import { Members } from '../members.js';
import { OutputBuffer } from '../output-buffer.js';
import type { Place } from '../place.js';
import { LEAF_TYPES, type LeafType } from './leaf-types.js';
import { ELEMENT, LIST } from './schema.js';

/** Where a field stands, with the greatest levels of what is around it. */
interface Position {
  readonly path: readonly string[];
  readonly definition: number;
  readonly repetition: number;
}

/** One column of the row group that is being filled. */
export interface Leaf extends Position {
  readonly type: LeafType;
  readonly values: OutputBuffer;
  /** A byte for each slot. Outside a list there are no repetitions. */
  readonly definitions: OutputBuffer;
  readonly repetitions: OutputBuffer;
}

type Write = (value: unknown, repetition: number) => void;

function addSlot(leaf: Leaf, definition: number, repetition: number): void {
  leaf.definitions.byte(definition);
  if (leaf.repetition > 0) leaf.repetitions.byte(repetition);
}

function addSlots(leaves: readonly Leaf[], definition: number, repetition: number): void {
  for (const leaf of leaves) addSlot(leaf, definition, repetition);
}

export class Shredder {
  readonly leaves: Leaf[] = [];
  private readonly write: Write;

  constructor(record: ColumnType, place: Place) {
    // The root is no field: it adds no level, and where a record is null, each of its columns is.
    this.write =
      record.kind === 'struct'
        ? this.struct(record, { path: [], definition: -1, repetition: 0 }, place)
        : this.field(record, { path: [ONLY_COLUMN], definition: 0, repetition: 0 }, place);
  }

  add(record: unknown): void {
    this.write(record, 0);
  }

  /** In bytes. */
  size(): number {
    let size = 0;
    for (const leaf of this.leaves) size += leaf.values.length + leaf.definitions.length + leaf.repetitions.length;
    return size;
  }

  private field(type: ColumnType, at: Position, place: Place): Write {
    if (type.kind === 'struct') return this.struct(type, at, place);
    return type.kind === 'list' ? this.list(type.item, at, place) : this.leaf(type.kind, at, place);
  }

  private leaf(kind: LeafKind, at: Position, place: Place): Write {
    const type = LEAF_TYPES[kind];
    const [values, definitions, repetitions] = [new OutputBuffer(), new OutputBuffer(), new OutputBuffer()];
    const leaf = { ...at, definition: at.definition + 1, type, values, definitions, repetitions };
    this.leaves.push(leaf);
    return (value, repetition) => {
      if (value !== null && value !== undefined) {
        if (type.write(values, value, place)) return addSlot(leaf, leaf.definition, repetition);
        place.reportMisfit(type.wanted, value);
      }
      addSlot(leaf, at.definition, repetition);
    };
  }

  private struct(type: Struct, at: Position, place: Place): Write {
    const first = this.leaves.length;
    const members = new Members(type, place);
    const writers = type.columns.map(({ name, type }) =>
      this.field(type, { ...at, path: [...at.path, name], definition: at.definition + 1 }, place.inner(name)),
    );
    const leaves = this.leaves.slice(first);
    return (value, repetition) => {
      if (!members.take(value)) return addSlots(leaves, Math.max(0, at.definition), repetition);
      for (let i = 0; i < writers.length; i++) writers[i](members.values[i], repetition);
    };
  }

  private list(item: ColumnType, at: Position, place: Place): Write {
    const first = this.leaves.length;
    const inside = { path: [...at.path, LIST, ELEMENT], definition: at.definition + 2, repetition: at.repetition + 1 };
    const itemPlace = place.inner(0);
    const write = this.field(item, inside, itemPlace);
    const leaves = this.leaves.slice(first);
    return (value, repetition) => {
      if (!Array.isArray(value)) {
        if (value !== null && value !== undefined) place.reportMisfit('a list', value);
        return addSlots(leaves, at.definition, repetition);
      }
      if (value.length === 0) addSlots(leaves, at.definition + 1, repetition);
      for (let i = 0; i < value.length; i++) {
        itemPlace.key = i;
        write(value[i], i === 0 ? repetition : inside.repetition);
      }
    };
  }
}
