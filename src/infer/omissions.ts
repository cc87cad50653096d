/** What the samples have and the inferred model does not read, for the user to be told. */

/** In the order in which they are told. */
const HEADINGS = {
  type: 'these records, as it keeps to the 20 most frequent types',
  outside: 'what lies outside the records',
  text: 'the text beside the records in',
  empty: 'the values of the sections that hold no record, at',
  markup: 'the tags and attributes inside these strings, which a field named #xml would keep',
  digits: 'the digits that a number cannot hold, which a string of the format decimal would keep, in',
  order: 'where the text stands among the children of',
};

type Kind = keyof typeof HEADINGS;

/** The names of attributes may be data. */
const MOST_PATHS = 5000;

export class Omissions {
  readonly #paths = new Map(Object.keys(HEADINGS).map((kind) => [kind, new Set<string>()]));
  readonly #kept = new Set<string>();

  add(kind: Kind, path: string): void {
    const paths = this.#paths.get(kind);
    if (kind === 'outside' && this.#paths.get('type')?.has(path)) return;
    paths?.add(paths.size < MOST_PATHS || paths.has(path) ? path : 'and more');
  }

  /** For a path outside the records that an outer field reads. */
  keep(path: string): void {
    this.#kept.add(path);
  }

  /** For each kind that there is, a heading and its paths. */
  list(): { heading: string; paths: string[] }[] {
    const pathsOf = (kind: string): string[] =>
      [...(this.#paths.get(kind) ?? [])].filter((path) => kind !== 'outside' || !this.#kept.has(path));
    return Object.entries(HEADINGS)
      .map(([kind, what]) => ({ heading: `the model leaves out ${what}:`, paths: pathsOf(kind) }))
      .filter(({ paths }) => paths.length > 0);
  }
}
