/** What is worth saying at the end of the outer paths that no record got a value from. As a rule they are misspelt. */
import { faultAt, type Fault } from '../diagnostics/fault.js';
import { nearest } from '../diagnostics/wording.js';
import type { Binding } from '../formats/binding.js';
import type { Format } from '../formats/format.js';
import { descendantsOf, pathOf, type Outline } from '../formats/outline.js';
import type { RecordType } from '../model/model.js';
import type { OuterPath } from '../model/selectors/outer-path.js';

/** Where the input has the path's last name, or else one like it. An outline has no attributes. */
function likelyPlace({ names }: OuterPath, outline: Outline): Outline | undefined {
  const last = names.at(-1);
  if (!last || last.isAttribute) return undefined;
  const named = descendantsOf(outline).filter(({ key }) => typeof key === 'string');
  const localOf = ({ key }: Outline): string => String(key).replace(/^.*:/, '');
  const locals = named.map(localOf);
  // A short name is near to any other.
  const local = locals.includes(last.local) || last.local.length < 4 ? last.local : nearest(last.local, locals);
  return named.find((path) => localOf(path) === local);
}

/** A field that is required has been an error in each record. */
export function unmatchedOuter(
  types: readonly RecordType[],
  binding: Binding,
  outline: Outline,
  format: Format,
): Fault[] {
  return types.flatMap(({ name, outer }) =>
    (outer[format.name === 'xml' ? 'xml' : 'json']?.fields ?? [])
      .filter(({ path, required }) => !required && binding.outerMatches.get(path) === false)
      .map(({ key, path }) => {
        const place = likelyPlace(path, outline);
        const parameters = {
          type: name,
          field: key,
          path: path.text,
          instead: place && format.selector(pathOf(place)),
        };
        return faultAt('model/unmatched-outer', parameters, (place ?? outline).location);
      }),
  );
}
