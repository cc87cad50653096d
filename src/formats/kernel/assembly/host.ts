/** What every kernel asks of its host. */

/** The head of a token with this name, but for its kind; or 0 if it is no name, or no number is left for it. */
export declare function headOfName(at: i32, length: i32): i32;
