/** What may come first in a scan. The JSON kernel is compiled with this file too, so it holds only constants. */

/** A value, with no key before it. */
export const A_VALUE = 0;
/** After an opening bracket: a member, or the closing bracket. */
export const FIRST_MEMBER = 1;
/** After a comma: a member. */
export const A_MEMBER = 2;
/** After a value: a comma and a member, or the closing bracket. */
export const NEXT_MEMBER = 3;

/** So many of the containers around a scan are told to the kernel, as one bit each. */
export const MOST_OUTER = 30;
