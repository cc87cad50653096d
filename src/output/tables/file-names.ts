/** Names files after types, so that on any system each is one visible file, inside its folder, and no other type's. */

/** What some system refuses, reads as a path, drops or hides, and what would not show. `%` too, so that no two meet. */
const UNFIT = /[%/\\:*?"<>|\p{C}\p{Zl}\p{Zp}]|^[. ]|[. ]$|^(?=(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$))./giu;
/** In bytes. A name may have 255, with its number and its ending. */
const LONGEST = 200;

const UTF8 = new TextEncoder();

function percentEncoded(character: string): string {
  return Array.from(UTF8.encode(character), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join('');
}

function stemOf(type: string): string {
  const stem = type.replace(UNFIT, percentEncoded) || '%';
  return stem.slice(0, UTF8.encodeInto(stem, new Uint8Array(LONGEST)).read);
}

/** By type, a file's name without its ending. Give all the model's types, so that a name does not depend on the choice. */
export function fileNamesOf(types: readonly string[]): Map<string, string> {
  // To macOS and Windows, names that differ only in case are one.
  const folded = (name: string): string => name.normalize().toUpperCase();
  const taken = new Set<string>();
  return new Map(
    types.map((type) => {
      let name = stemOf(type);
      for (let n = 2; taken.has(folded(name)); n++) name = `${stemOf(type)}~${n}`;
      taken.add(folded(name));
      return [type, name];
    }),
  );
}
