/** The value of JSON with no schema: what `JSON.parse` gives, but that long integers keep their digits. */
import { setOwn, type Keys } from '../../../model/pointer.js';
import {
  CLOSE,
  KIND,
  LEAF,
  NAME_SHIFT,
  NUMBER,
  NUMBER_TEXT,
  OPEN,
  OPEN_ARRAY,
  TEXT,
  TEXT_END,
  TOKEN,
} from '../../token.js';
import { noteBuilt } from '../../wide-objects.js';
import { doubleAt, isReplaced, shallowValue, type JsonTape } from '../json-tape.js';
import type { Digits } from './digits.js';

/** It is an array where members have no key. */
type Container = Record<string, unknown> & unknown[];

interface Enclosing {
  readonly container: Container;
  /** The token of its member that is being built. */
  readonly token: number;
  readonly outer: Enclosing | undefined;
}

/** The way to a member that has just been added. Undefined if a later member takes its place, or that of one around it. */
function keysTo(tape: JsonTape, innermost: Enclosing): Keys | undefined {
  const keys = [];
  for (let at: Enclosing | undefined = innermost; at; at = at.outer) {
    if (isReplaced(tape, at.token)) return undefined;
    keys.push(tape.numberOf(at.token) === 0 ? at.container.length - 1 : tape.nameOf(at.token));
  }
  return keys.reverse();
}

function scalarValue(tape: JsonTape, token: number, digits: Digits | undefined): unknown {
  const value = shallowValue(tape, token);
  if (tape.kindOf(token) === NUMBER_TEXT && digits?.areRounded(tape, token, value))
    digits.mentionRounded(tape, token, value);
  return value;
}

/** It is one loop over the tokens, so that it is soon compiled, and needs no stack for any depth. */
export function plainValue(tape: JsonTape, root: number, digits: Digits | undefined): unknown {
  const { tokens, names, text, textStart } = tape;
  if ((tokens[root] & KIND) > OPEN_ARRAY) return scalarValue(tape, root, digits);
  // The tape says what each is, which the types cannot know.
  let container = ((tokens[root] & KIND) === OPEN ? {} : []) as Container;
  let outer: Enclosing | undefined;
  for (let token = root + TOKEN; ; token += TOKEN) {
    const kind = tokens[token] & KIND;
    if (kind === CLOSE) {
      noteBuilt(container);
      if (!outer) return container;
      ({ container, outer } = outer);
      continue;
    }
    let value: unknown;
    if (kind === LEAF) value = text.slice(tokens[token + TEXT] - textStart, tokens[token + TEXT_END] - textStart);
    else if (kind === NUMBER) value = doubleAt(tokens, token);
    else value = kind === OPEN ? {} : kind === OPEN_ARRAY ? [] : shallowValue(tape, token);
    const number = tokens[token] >> NAME_SHIFT;
    if (number === 0) container.push(value);
    else setOwn(container, names[number], value);
    if (kind === NUMBER_TEXT && digits?.areRounded(tape, token, value)) {
      const keys = keysTo(tape, { container, token, outer });
      if (keys) digits.mentionRounded(tape, token, value, keys);
    }
    if (kind > OPEN_ARRAY) continue;
    outer = { container, token, outer };
    container = value as Container;
  }
}
