import { alternatives, didYouMean, quote } from '../../diagnostics/wording.js';
import type { Model } from '../../events.js';
import { type RecordType, typesOf } from '../../model/model.js';

/** "a", "b" or "c" */
export function namesOf(types: readonly RecordType[]): string {
  return alternatives(types.map(({ name }) => quote(name)));
}

/** The type of that name, or with none all the model's types. */
export function chosenTypes(model: Model, name: string | undefined): readonly RecordType[] {
  const all = typesOf(model);
  const chosen = all.filter((type) => name === undefined || type.name === name);
  if (name === undefined || chosen.length > 0) return chosen;
  const names = all.map((type) => type.name);
  throw new TypeError(`the model has no type ${quote(name)}${didYouMean(name, names) || `; take ${namesOf(all)}`}`);
}
