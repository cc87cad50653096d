/** Has the library judge a part of a type, for a model that is given as a file or as flags. */
import { defineModel, type TypeDefinition } from '../model/model.js';

/** What a check refuses, on one line: without the name of the type, and the lines that point at a column. */
export function refusalOf(check: () => unknown): string | undefined {
  try {
    check();
    return undefined;
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    const [first, ...others] = error.message.replace('type "type": ', '').split('\n');
    return [first, ...others.slice(-1)].join('; ');
  }
}

export function mistakeIn(type: TypeDefinition): string | undefined {
  return refusalOf(() => defineModel({ type }));
}
