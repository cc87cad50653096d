/** The value of an element with no schema. Nothing is guessed: it is a string, or an object of strings, objects and lists. */
import { member, setOwn, type Keys } from '../../../model/pointer.js';
import { ATTRIBUTE, HAS_TEXT, KIND, LEAF, NAME_SHIFT, OPEN, TEXT, TEXT_END, TOKEN } from '../../token.js';
import { noteBuilt } from '../../wide-objects.js';
import type { Name } from '../names.js';
import { NONE, type XmlTape } from '../xml-tape.js';
import type { Remarks } from './remarks.js';

type Members = Record<string, unknown>;

/** An element around the one being built. */
interface Enclosing {
  readonly element: number;
  readonly object: Members | undefined;
  readonly seen: number;
  readonly outer: Enclosing | undefined;
}

function addAgain(object: Members, { written, isInherited }: Name, value: unknown): void {
  const earlier = isInherited && !Object.hasOwn(object, written) ? undefined : object[written];
  if (Array.isArray(earlier)) earlier.push(value);
  else setOwn(object, written, earlier === undefined ? value : [earlier, value]);
}

/** For an element with text, or with no children. One that only declares namespaces has no object. */
function withText(object: Members | undefined, written: string, trim: boolean): unknown {
  const text = trim ? written.trim() : written;
  if (object && text !== '') object['#text'] = text;
  return object ?? text;
}

/** The place of an element among the children of its name, if they are a list. `parent` has those before it. */
function indexOf(tape: XmlTape, element: number, parent: Members | undefined): number | undefined {
  const earlier = member(parent, tape.nameOf(element).written);
  if (earlier !== undefined) return Array.isArray(earlier) ? earlier.length : 1;
  for (let next = tape.nextMember(element); next !== NONE; next = tape.nextMember(next)) {
    if (tape.numberOf(next) === tape.numberOf(element)) return 0;
  }
  return undefined;
}

function remarkOnMixed(tape: XmlTape, mixed: number, around: Enclosing | undefined, remarks: Remarks): void {
  remarks.mixedContent(tape, mixed, (withIndexes): Keys => {
    const keys = [];
    for (let element = mixed, outer = around; outer; { element, outer } = outer) {
      const index = withIndexes ? indexOf(tape, element, outer.object) : undefined;
      if (index !== undefined) keys.push(index);
      keys.push(tape.nameOf(element).written);
    }
    return keys.reverse();
  });
}

/** It is one loop over the tokens, so that it is soon compiled, and needs no stack for any depth. */
export function plainValue(tape: XmlTape, root: number, trim: boolean, remarks?: Remarks): unknown {
  const { tokens, names, text, textStart } = tape;
  if ((tokens[root] & KIND) === LEAF) return withText(undefined, tape.textOf(root), trim);
  let element = root;
  let object: Members | undefined;
  /** A bit for the name of each child so far. It spares most children a look-up that would find nothing. */
  let seen = 0;
  let outer: Enclosing | undefined;
  for (let token = root + TOKEN; ; token += TOKEN) {
    const kind = tokens[token] & KIND;
    let number = tokens[token] >> NAME_SHIFT;
    let value: unknown;
    if (kind === OPEN) {
      outer = { element, object, seen, outer };
      element = token;
      object = undefined;
      seen = 0;
      continue;
    } else if (kind >= LEAF) {
      const written = text.slice(tokens[token + TEXT] - textStart, tokens[token + TEXT_END] - textStart);
      value = trim ? written.trim() : written;
    } else {
      const head = tokens[element];
      if (seen === 0) {
        value = withText(object, tape.slice(tokens[element + TEXT], tokens[token + TEXT]), trim);
      } else if (head & HAS_TEXT) {
        value = withText(object, tape.ownText(element), trim);
        if (remarks) remarkOnMixed(tape, element, outer, remarks);
      } else {
        value = object;
      }
      if (object) noteBuilt(object);
      if (!outer) return value;
      number = head >> NAME_SHIFT;
      ({ element, object, seen, outer } = outer);
    }
    const name = names[number];
    if (kind === ATTRIBUTE) {
      if (!name.isDeclaration) (object ??= {})[name.attributeKey] = value;
      continue;
    }
    object ??= {};
    if (seen & (1 << number) || name.isInherited) addAgain(object, name, value);
    else object[name.written] = value;
    seen |= 1 << number;
  }
}
