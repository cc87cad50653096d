/** What a checkpoint holds for JSON and NDJSON. */
import type { Cursor } from '../../formats/cursor.js';
import { NO_ATTRIBUTES, type Container, type JsonSyntax } from '../../formats/json/document/containers.js';
import { JsonSelection } from '../../formats/json/document/json-selection.js';
import type { RecordType } from '../../model/model.js';
import { count, flag, listOf, objectOf, oneOf, orNull, text, textOrCount, type Of } from '../shape.js';
import { LEVEL_FIELDS, levelsOf, restoreLevel, saveLevel } from './level-form.js';

export type JsonCursor = Cursor<JsonSyntax, Container>;

export const jsonShape = objectOf({
  format: oneOf('json', 'ndjson'),
  /** A level's name is the member being read in its parent. */
  levels: listOf(objectOf({ ...LEVEL_FIELDS, bracket: oneOf('{', '['), member: textOrCount, keys: listOf(text) })),
  expecting: oneOf('value', 'item', 'key', 'colon', 'comma', 'last-comma', 'end'),
  echo: count,
  lines: count,
  isSequence: flag,
  topLine: orNull(count),
});

export type StoredJson = Of<typeof jsonShape>;

export function saveJson(cursor: JsonCursor, format: StoredJson['format']): StoredJson {
  const { expecting, echo, lines, isSequence, topLine = null } = cursor.syntax;
  const levels = levelsOf(cursor).map((level) => {
    const { bracket, member, keys } = level.syntax;
    return { ...saveLevel(level), bracket, member, keys: [...(keys ?? [])] };
  });
  return { format, levels, expecting, echo, lines, isSequence, topLine };
}

export function restoreJson(stored: StoredJson, cursor: JsonCursor, types: readonly RecordType[]): void {
  const { format, levels, expecting, echo, lines, isSequence } = stored;
  const topLine = stored.topLine ?? undefined;
  // The last token was the end of a record, and so no comma.
  cursor.syntax = { expecting, comma: undefined, echo, lines, isSequence, topLine } satisfies Required<JsonSyntax>;
  const selection = new JsonSelection(types, format);
  for (const level of levels) {
    const { bracket, member, keys } = level;
    const name = cursor.level ? cursor.level.syntax.member : '$';
    const waiting = selection.inside(cursor.level?.waiting ?? selection.first, name, bracket);
    const container: Required<Container> = { bracket, member, keys: bracket === '{' ? new Set(keys) : undefined };
    restoreLevel(cursor, level, { name, attributes: NO_ATTRIBUTES }, waiting, container);
  }
}
