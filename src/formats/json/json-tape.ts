/** A JSON record on the tape. Its names are the keys, and a member's token has the number of its key. */
import { detach, intern } from '../../input/strings.js';
import { parseJsonNumber } from '../../model/scalars.js';
import { NameTable } from '../name-table.js';
import { after, Tape } from '../tape.js';
import { CLOSE, FALSE, IS_REPLACED, LEAF, NUMBER, NUMBER_TEXT, OPEN, OPEN_ARRAY, TEXT, TOKEN, TRUE } from '../token.js';

export type JsonTape = Tape<string>;
export type KeyTable = NameTable<string>;

/** Later keys are most likely data, which is seen once, and not worth the engine's own copy. */
const MOST_INTERNED = 500;

export function createKeys(): KeyTable {
  return new NameTable((key, number) => (number < MOST_INTERNED ? intern(key) : detach(key)));
}

const DOUBLE = new Float64Array(1);
const HALVES = new Int32Array(DOUBLE.buffer);

export function doubleAt(tokens: Int32Array, token: number): number {
  HALVES[0] = tokens[token + TEXT];
  HALVES[1] = tokens[token + TEXT + 1];
  return DOUBLE[0];
}

/** The value of a token. An object or array is given as an empty one. */
export function shallowValue(tape: JsonTape, token: number): unknown {
  const kind = tape.kindOf(token);
  if (kind === LEAF) return tape.textOf(token);
  if (kind === NUMBER) return doubleAt(tape.tokens, token);
  if (kind === NUMBER_TEXT) return parseJsonNumber(tape.textOf(token));
  return kind === OPEN ? {} : kind === OPEN_ARRAY ? [] : kind === TRUE ? true : kind === FALSE ? false : null;
}

export function isReplaced({ tokens }: JsonTape, member: number): boolean {
  return (tokens[member] & IS_REPLACED) !== 0;
}

/** The token of an object's member, if it has one with this key. */
export function findMember(tape: JsonTape, object: number, key: string): number | undefined {
  for (let member = object + TOKEN; tape.kindOf(member) !== CLOSE; member = after(tape.tokens, member)) {
    if (tape.nameOf(member) === key && !isReplaced(tape, member)) return member;
  }
  return undefined;
}

/** As `findMember`, for its shallow value. */
export function memberValue(tape: JsonTape, object: number, key: string): unknown {
  const member = findMember(tape, object, key);
  return member === undefined ? undefined : shallowValue(tape, member);
}

/** The tape of a key, as a string that is written at a position. */
export function keyTape(position: number, key: string): JsonTape {
  return new Tape({ tokens: Int32Array.of(LEAF, 0, 0, key.length), names: [''], origin: position }, 0, key, 0);
}
