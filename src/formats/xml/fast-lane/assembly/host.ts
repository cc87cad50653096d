/** What the XML kernel asks of its host, which has read the document type. */

/** Adds the text of an entity through `addText`, and tells whether it could. `at` is the address of the reference. */
export declare function expandEntity(head: i32, at: i32, inAttribute: bool): bool;

/** Adds the attributes that a start tag lacks through `addDefault`, and tells whether the tag needs nothing else. */
export declare function applyRules(token: i32, tapeEnd: i32, tagEnd: i32): bool;
