/**
 * The layout of a token on the tape. The kernels are compiled with this file too, so it holds only constants.
 * docs/architecture.md has a worked example.
 */

/** A token is four 32-bit integers: a head, and then the three below. */
export const TOKEN = 4;
/** Where it was written, in bytes from the tape's origin. For a member of a JSON object, that is its key. */
export const OFFSET = 1;
/** Where its text starts, in UTF-16 units. For `OPEN`, that is after the attributes; for `CLOSE`, where it ends. */
export const TEXT = 2;
/** For a token with text of its own: where that ends. */
export const TEXT_END = 3;
/** For `OPEN` and `OPEN_ARRAY`: how many integers on its `CLOSE` is, or 0 while there is none. */
export const SPAN = 3;
/** XML: the `SPAN` of an element that holds an unpaired end tag, so that no larger window would make it whole. */
export const LEFT_OPEN = -1;
/** For `CLOSE`: the offset after it. */
export const END = 3;

/** The head holds the kind, some flags, and above those the number of the name. */
export const KIND = 15;
export const NAME_SHIFT = 7;

/** An XML element with attributes or children, or a JSON object. */
export const OPEN = 0;
export const OPEN_ARRAY = 1;
export const CLOSE = 2;
/** A number that a double holds well, in the place of `TEXT` and `TEXT_END`. */
export const NUMBER = 3;
export const TRUE = 4;
export const FALSE = 5;
export const NULL = 6;
/** An XML element with only text, or a JSON string. This kind and those after it have text of their own. */
export const LEAF = 7;
export const ATTRIBUTE = 8;
/** Any JSON number, as it was written. */
export const NUMBER_TEXT = 9;

/** XML: the element has text of its own that is more than white space. */
export const HAS_TEXT = 16;
/** XML: a name in the element has a prefix, or declares one. */
export const HAS_NAMESPACES = 32;
/** XML: the document type has defaults or types for the element's attributes. */
export const HAS_RULES = 64;
/** XML: the end tag is not that of the innermost element, and the kernel has counted nothing as closed. */
export const IS_UNPAIRED = 16;
/** JSON: a later member of the object has the same key. */
export const IS_REPLACED = 16;
