/** Whether names alone show that an element is the wrapper of a list. */

const LIST_WORD = /^(?:(?:list|array|set|collection)(?:of)?)|(?:liste?|array|set|collection)$/;
/** As in Kunden and Produkte. These make a plural only of the whole name, since so many words end in them. */
const OTHER_ENDINGS = ['n', 'en', 'e', 'er'];

function lettersOf(name: string): string {
  return name.toLowerCase().replace(/[-_.]/g, '');
}

function pluralsOf(word: string): string[] {
  const changed = [word.replace(/y$/, 'ies'), word.replace(/fe?$/, 'ves'), word.replace(/[ei]x$/, 'ices')];
  return [`${word}s`, `${word}es`, `${word}ren`, ...changed.filter((plural) => plural !== word)];
}

/** As `tags` is of `tag`, `productImages` of `image`, and `AuthorList` and `ArrayOfAuthor` of `Author`. */
export function namesListOf(wrapper: string, item: string): boolean {
  const [outer, inner] = [lettersOf(wrapper), lettersOf(item)];
  if (OTHER_ENDINGS.some((ending) => outer === inner + ending)) return true;
  const bare = outer.replace(LIST_WORD, '');
  if (bare !== outer && bare.endsWith(inner)) return true;
  return pluralsOf(inner).some((plural) => outer.endsWith(plural) || bare.endsWith(plural));
}

/** For an element with no child to compare with: as `tags` and `AuthorList` do, and `address` and `status` do not. */
export function namesList(name: string): boolean {
  return /(?:[^isu]s|list|liste|array|collection|children)$|^(?:list|array)of/.test(lettersOf(name));
}
