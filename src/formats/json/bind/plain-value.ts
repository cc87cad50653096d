/** The value of JSON with no schema: what `JSON.parse` gives, but that long integers keep their digits. */
import { setOwn } from '../../../model/pointer.js';
import { CLOSE, KIND, LEAF, NAME_SHIFT, NUMBER, OPEN, OPEN_ARRAY, TEXT, TEXT_END, TOKEN } from '../../token.js';
import { doubleAt, shallowValue, type JsonTape } from '../json-tape.js';

/** It is an array where members have no key. */
type Container = Record<string, unknown> & unknown[];

interface Outer {
  readonly container: Container;
  readonly outer: Outer | undefined;
}

/** It is one loop over the tokens, so that it is soon compiled, and needs no stack for any depth. */
export function plainValue(tape: JsonTape, root: number): unknown {
  const { tokens, names, text, textStart } = tape;
  if ((tokens[root] & KIND) > OPEN_ARRAY) return shallowValue(tape, root);
  // The tape says what each is, which the types cannot know.
  let container = ((tokens[root] & KIND) === OPEN ? {} : []) as Container;
  let outer: Outer | undefined;
  for (let token = root + TOKEN; ; token += TOKEN) {
    const kind = tokens[token] & KIND;
    if (kind === CLOSE) {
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
    if (kind > OPEN_ARRAY) continue;
    outer = { container, outer };
    container = value as Container;
  }
}
