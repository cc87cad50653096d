/** What an open level keeps for the outer fields of the records inside it, and what it looks out for. */
import type { OuterName } from '../../model/selectors/outer-path.js';
import type { OuterField } from '../../model/surroundings.js';
import type { Waiting } from '../selection.js';
import type { Tape } from '../tape.js';
import type { KeptBytes } from './kept-bytes.js';

/** A value as it was found. It is bound for each record that takes it. */
export interface OuterValue<Content extends Tape<unknown> = Tape<unknown>> {
  readonly tape: Content;
  readonly token: number;
  readonly bytes: KeptBytes;
}

/** Records share it for as long as the value stays the same. One that waits has it before the value comes. */
export interface Cell {
  /** Undefined if there is none, or it is broken. */
  value: OuterValue | undefined;
  /** What the value has become, if that is the same for every record. Each branch of a union has a field of its own. */
  bound: unknown;
  boundFor: OuterField | undefined;
}

export function cellOf(value: OuterValue | undefined): Cell {
  return { value, bound: undefined, boundFor: undefined };
}

export const EMPTY_CELL = cellOf(undefined);
export const NO_CELLS: readonly Cell[] = [];

/** One outer field, at a level that may turn out to be its holder. */
export interface Holding {
  readonly field: OuterField;
  /** The index of the path's first name below the level. */
  readonly step: number;
  /** Undefined until a value has come, or a record waits for one. */
  cell: Cell | undefined;
  /** Whether any record has waited for it. No checkpoint can follow such a record, so one may follow the holder. */
  wasAwaited: boolean;
  /** Whether records have waited in vain, and gone on without the value. */
  isGivenUp: boolean;
}

/** A holding whose path leads through a level. The name at `step` is asked of that level's members. */
export interface Watch {
  readonly holding: Holding;
  readonly step: number;
}

export const NO_WATCHES: readonly Watch[] = [];

/** A level, as far as outer fields go. */
export interface Holder {
  readonly parent: Holder | undefined;
  /** Undefined for an array, which paths pass over, and in a model with no surroundings. */
  holdings: readonly Holding[] | undefined;
  watches: readonly Watch[];
}

/** What one member means for the watches of its level. */
export interface Followed {
  /** Those that go on inside it. */
  readonly inner: readonly Watch[];
  /** The holdings whose value it is. */
  readonly found: readonly Holding[];
}

export const NOT_FOLLOWED: Followed = { inner: NO_WATCHES, found: [] };

/** Whether it is worth following the watches to a member of this name. */
export function asksFor(watches: readonly Watch[], local: string): boolean {
  for (let index = 0; index < watches.length; index++) {
    const { holding, step } = watches[index];
    if (holding.field.path.names[step].local === local) return true;
  }
  return false;
}

export function follow(watches: readonly Watch[], matches: (name: OuterName, isLast: boolean) => boolean): Followed {
  const inner: Watch[] = [];
  const found: Holding[] = [];
  for (let index = 0; index < watches.length; index++) {
    const { holding, step } = watches[index];
    const { names } = holding.field.path;
    const isLast = step === names.length - 1;
    if (!matches(names[step], isLast)) continue;
    if (isLast) found.push(holding);
    else inner.push({ holding, step: step + 1 });
  }
  return { inner, found };
}

/** For a record of a type, by its position. No record gives a value to its own type. */
export function forOtherTypes(watches: readonly Watch[], type: number): readonly Watch[] {
  const isForOthers = ({ holding }: Watch): boolean => holding.field.owner !== type;
  return watches.every(isForOthers) ? watches : watches.filter(isForOthers);
}

/** The nearest level, from one outwards, that a path can turn down at. */
function holderFrom(from: Holder | undefined): Holder | undefined {
  let level = from;
  while (level && !level.holdings) level = level.parent;
  return level;
}

function stepAt(level: Holder, field: OuterField, isNamed: IsNamed): number | undefined {
  const { ups, names } = field.path;
  if (ups !== undefined) return 0;
  const outer = holderFrom(level.parent);
  const step = outer ? holdingIn(outer, field)?.step : 0;
  return step !== undefined && step < names.length - 1 && isNamed(names[step], outer) ? step + 1 : undefined;
}

/** Whether a level is what a name stands for. `outer` is the nearest possible holder around it. */
type IsNamed = (name: OuterName, outer: Holder | undefined) => boolean;

/** Tells where the records of a type may lie. */
interface Selectors {
  leadsTo(waiting: Waiting, type: number): boolean;
}

/** Makes a new level the possible holder of the fields whose records may lie in it. */
export function hold(
  level: Holder & { readonly waiting: Waiting },
  fields: readonly OuterField[],
  selectors: Selectors,
  isNamed: IsNamed,
): void {
  const holdings: Holding[] = [];
  const watches: Watch[] = [];
  for (let index = 0; index < level.watches.length; index++) watches.push(level.watches[index]);
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index];
    const step = selectors.leadsTo(level.waiting, field.owner) ? stepAt(level, field, isNamed) : undefined;
    if (step === undefined) continue;
    const holding = { field, step, cell: undefined, wasAwaited: false, isGivenUp: false };
    holdings.push(holding);
    if (step < field.path.names.length) watches.push({ holding, step });
  }
  level.holdings = holdings;
  level.watches = watches;
}

/** For a record in a level. */
export function holdingFor(innermost: Holder | undefined, field: OuterField): Holding | undefined {
  const { ups } = field.path;
  let level = holderFrom(innermost);
  if (ups === undefined) while (level && !holdingIn(level, field)) level = holderFrom(level.parent);
  else for (let out = 1; level && out < ups; out++) level = holderFrom(level.parent);
  return level && ups !== 0 ? holdingIn(level, field) : undefined;
}

function holdingIn({ holdings = [] }: Holder, field: OuterField): Holding | undefined {
  for (let index = 0; index < holdings.length; index++) if (holdings[index].field === field) return holdings[index];
  return undefined;
}
