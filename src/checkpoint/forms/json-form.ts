/** What a checkpoint holds for JSON and NDJSON. */
import { NO_ATTRIBUTES } from '../../formats/json/document/containers.js';
import type { Container, JsonCursor, JsonSyntax } from '../../formats/json/document/json-cursor.js';
import { JsonSelection } from '../../formats/json/document/json-selection.js';
import { createKeys, keyTape, type JsonTape } from '../../formats/json/json-tape.js';
import { sampleOf } from '../../formats/json/recovery/likeness.js';
import { JsonWatches } from '../../formats/json/surroundings/json-watches.js';
import { ValueReader } from '../../formats/json/tokens/careful-lane.js';
import { DEFAULT_LIMITS } from '../../formats/limits.js';
import type { KeptBytes } from '../../formats/surroundings/kept-bytes.js';
import { TapeWriter } from '../../formats/tape-writer.js';
import type { RecordType } from '../../model/model.js';
import { count, flag, listOf, objectOf, oneOf, orNull, text, textOrCount, type Of } from '../shape.js';
import { keptShape, restoreKept, saveKept } from './kept-form.js';
import { LEVEL_FIELDS, levelsOf, restoreLevel, saveLevel } from './level-form.js';

export const jsonShape = objectOf({
  format: oneOf('json', 'ndjson'),
  /** A level's name is the member being read in its parent. An outer value is read again from its bytes. */
  levels: listOf(
    objectOf({
      ...LEVEL_FIELDS,
      bracket: oneOf('{', '['),
      member: textOrCount,
      keys: listOf(text),
      kept: keptShape(orNull(text)),
    }),
  ),
  expecting: oneOf('value', 'item', 'key', 'colon', 'comma', 'last-comma', 'end'),
  echo: count,
  lines: count,
  isSequence: flag,
  topLine: orNull(count),
  isFirstValue: orNull(flag),
  samples: orNull(listOf(orNull(objectOf({ path: listOf(textOrCount), opener: count, marks: listOf(text) })))),
});

export type StoredJson = Of<typeof jsonShape>;

export function saveJson(cursor: JsonCursor, format: StoredJson['format']): StoredJson {
  const { expecting, echo, lines, isSequence, topLine = null, isFirstValue } = cursor.syntax;
  const samples = cursor.syntax.samples.map((one) =>
    one ? { opener: one.opener, path: [...one.path], marks: [...one.marks] } : null,
  );
  const levels = levelsOf(cursor).map((level) => {
    const { bracket, member, keys } = level.syntax;
    return { ...saveLevel(level), bracket, member, keys: [...(keys ?? [])], kept: saveKept(level, () => null) };
  });
  return { format, levels, expecting, echo, lines, isSequence, topLine, isFirstValue, samples };
}

function readAgain(bytes: KeptBytes): JsonTape | undefined {
  const reader = new ValueReader(bytes.buffer, bytes, createKeys(), new TapeWriter(), false);
  return reader.read(DEFAULT_LIMITS, -Infinity).tape;
}

export function restoreJson(stored: StoredJson, cursor: JsonCursor, types: readonly RecordType[]): void {
  const { format, levels, expecting, echo, lines, isSequence } = stored;
  const isFirstValue = stored.isFirstValue ?? false;
  const samples = types.map(({ position }) => {
    const one = stored.samples?.at(position);
    return one ? sampleOf(one.path, one.opener, one.marks) : undefined;
  });
  const topLine = stored.topLine ?? undefined;
  // The last token was the end of a record, and so no comma.
  cursor.syntax = {
    expecting,
    comma: undefined,
    echo,
    lines,
    isSequence,
    topLine,
    isFirstValue,
    samples,
  } satisfies Required<JsonSyntax>;
  const selection = new JsonSelection(types, format);
  const watches = new JsonWatches(types, selection);
  for (const level of levels) {
    const { bracket, member, keys } = level;
    const name = cursor.level ? cursor.level.syntax.member : '$';
    const waiting = selection.inside(cursor.level?.waiting ?? selection.first, name, bracket);
    const container: Required<Container> = { bracket, member, keys: bracket === '{' ? new Set(keys) : undefined };
    const restored = restoreLevel(cursor, level, { name, attributes: NO_ATTRIBUTES }, waiting, container);
    watches.enter(restored, undefined);
    restoreKept(restored, level.kept, (_, bytes, { field }) =>
      field.path.names.length > 0 ? readAgain(bytes) : keyTape(bytes.start, String(member)),
    );
  }
}
