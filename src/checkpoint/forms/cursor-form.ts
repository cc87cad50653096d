/**
 * The cursor in a checkpoint. The forms in this folder store facts about the input, and derive the rest again. Each
 * rebuilds its part as a literal that must be `Required`, so a field that the cursor gains is a compile error here.
 */
import type { Location } from '../../events.js';
import { createCursor, type Cursor } from '../../formats/cursor.js';
import type { Cut, Cuts } from '../../formats/cuts.js';
import type { FormatOptions } from '../../formats/format.js';
import type { JsonCursor } from '../../formats/json/document/json-cursor.js';
import { markRecord } from '../../formats/outline.js';
import type { XmlCursor } from '../../formats/xml/document/xml-cursor.js';
import { member } from '../../model/pointer.js';
import { count, demand, flag, listOf, objectOf, oneOf, orNull, type Of, type Shape } from '../shape.js';
import { jsonShape, restoreJson, saveJson, type StoredJson } from './json-form.js';
import { outlineShape, restoreOutline, saveOutline } from './outline-form.js';
import { restoreXml, saveXml, xmlShape, type StoredXml } from './xml-form.js';

const cutFields = objectOf({ start: count, at: count, guess: orNull(oneOf('depth', 'recordSize')) });

const cutShape: typeof cutFields = (value, path) => {
  const cut = cutFields(value, path);
  demand(cut.at > cut.start, `${path} ends before it starts`);
  return cut;
};

const documentShape: Shape<StoredXml | StoredJson> = (value, path) =>
  (member(value, 'format') === 'xml' ? xmlShape : jsonShape)(value, path);

export const cursorShape = objectOf({
  counts: listOf(count),
  document: documentShape,
  cuts: listOf(cutShape),
  lookedUntil: orNull(count),
  knownToClose: orNull(count),
  isStrayReported: flag,
  outline: outlineShape,
});

export type StoredCursor = Of<typeof cursorShape>;

// The casts in this file hold because a cursor's syntax is that of the format which it names.

/** `mentionsSkipped` tells whether the paths that hold no records are reported. Its levels must have their places. */
export function saveCursor(cursor: Cursor, offset: number, mentionsSkipped: boolean): StoredCursor {
  const { format, counts, cuts, isStrayReported, outline } = cursor;
  return {
    counts: [...counts],
    document:
      format === 'json' || format === 'ndjson'
        ? saveJson(cursor as JsonCursor, format)
        : saveXml(cursor as XmlCursor, offset),
    cuts: [...cuts.byStart]
      .filter(([start]) => start >= offset)
      .map(([start, { at, guess = null }]) => ({ start, at, guess })),
    lookedUntil: cuts.lookedUntil > offset ? cuts.lookedUntil : null,
    knownToClose: cuts.knownToClose >= offset ? cuts.knownToClose : null,
    isStrayReported,
    // Only the end of the input has a use for all paths: to name those that were skipped, or those that a type may mean.
    outline: saveOutline(outline, mentionsSkipped || counts.includes(0)),
  };
}

function restoreCuts({ cuts, lookedUntil, knownToClose }: StoredCursor): Required<Cuts> {
  return {
    byStart: new Map(
      cuts.map(({ start, at, guess }) => [start, { at, guess: guess ?? undefined } satisfies Required<Cut>]),
    ),
    furthest: cuts.reduce((furthest, { start }) => Math.max(furthest, start), -1),
    lookedUntil: lookedUntil ?? -1,
    knownToClose: knownToClose ?? -1,
  };
}

export function restoreCursor(stored: StoredCursor, location: Location, options: FormatOptions): Cursor {
  const { counts, document, isStrayReported, outline } = stored;
  const cursor: Required<Cursor> = {
    location,
    format: document.format,
    level: undefined,
    counts: [...counts],
    outline: createCursor(0).outline,
    cuts: restoreCuts(stored),
    isStrayReported,
    syntax: undefined,
  };
  restoreOutline(outline, cursor.outline);
  if (document.format === 'xml') restoreXml(document, cursor as XmlCursor, options);
  else restoreJson(document, cursor as JsonCursor, options.types);
  // A checkpoint follows a record, which is all that is known of the paths that were not stored.
  if (!outline.paths) markRecord(cursor.level?.outline);
  return cursor;
}
