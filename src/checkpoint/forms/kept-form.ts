/** What a checkpoint holds of the outer values that a level keeps, in any format. Its watches are derived again. */
import { cellOf, type Holder, type Holding, type OuterValue } from '../../formats/surroundings/holdings.js';
import { KeptBytes } from '../../formats/surroundings/kept-bytes.js';
import { ByteBuffer } from '../../input/byte-buffer.js';
import { fromBase64, toBase64 } from '../../input/unicode.js';
import { count, demand, flag, listOf, location, objectOf, orNull, text, type Of, type Shape } from '../shape.js';

const bytesFields = objectOf({
  /** In Base64: the `lookBack` bytes that an excerpt may show, and then the pieces. */
  bytes: text,
  lookBack: count,
  pieces: listOf(objectOf({ location, length: count })),
});

type StoredBytes = Of<typeof bytesFields>;

const bytesShape: Shape<StoredBytes> = (value, path) => {
  const stored = bytesFields(value, path);
  const { bytes, lookBack, pieces } = stored;
  demand(/^[A-Za-z0-9+/]*={0,2}$/.test(bytes) && bytes.length % 4 === 0, `${path} is not in Base64`);
  const length = pieces.reduce((sum, piece) => sum + piece.length, lookBack);
  const isWhole = pieces.length > 0 && lookBack <= pieces[0].location.offset && fromBase64(bytes).length === length;
  demand(isWhole, `${path} does not have the bytes of its pieces`);
  return stored;
};

export interface StoredHolding<Content> {
  /** The position of the type, and the name of its field. */
  type: number;
  field: string;
  wasAwaited: boolean;
  isGivenUp: boolean;
  value: { written: StoredBytes; content: Content } | null;
}

/** `content` is what the format needs beside the bytes to have the value again. */
export function keptShape<Content>(content: Shape<Content>): Shape<StoredHolding<Content>[] | null> {
  const value = orNull(objectOf({ written: bytesShape, content }));
  return orNull(listOf(objectOf({ type: count, field: text, wasAwaited: flag, isGivenUp: flag, value })));
}

function saveBytes(kept: KeptBytes): StoredBytes {
  const { buffer, start, end, starts, locations } = kept;
  return {
    bytes: toBase64(buffer.view(buffer.start, end)),
    lookBack: start - buffer.start,
    pieces: starts.map((from, piece) => ({
      location: { ...locations[piece] },
      length: kept.endOf(piece) - from,
    })),
  };
}

function restoreBytes({ bytes, lookBack, pieces }: StoredBytes): KeptBytes {
  let start = pieces[0].location.offset;
  const copy = new ByteBuffer();
  copy.moveTo(start - lookBack);
  copy.appendBytes(fromBase64(bytes));
  const starts = pieces.map(({ length }) => (start += length) - length);
  return KeptBytes.restore(
    copy,
    pieces.map((piece) => piece.location),
    starts,
  );
}

export function saveKept<Content>(
  { holdings = [] }: Holder,
  saveContent: (value: OuterValue) => Content,
): StoredHolding<Content>[] | null {
  const stored = holdings.flatMap(({ field, cell, wasAwaited, isGivenUp }) => {
    if (!cell) return [];
    const value = cell.value ? { written: saveBytes(cell.value.bytes), content: saveContent(cell.value) } : null;
    return [{ type: field.owner, field: field.key, wasAwaited, isGivenUp, value }];
  });
  return stored.length > 0 ? stored : null;
}

/** For a level that has its holdings. `restoreTape` gives undefined for what is no value. */
export function restoreKept<Content>(
  { holdings = [] }: Holder,
  stored: readonly StoredHolding<Content>[] | null,
  restoreTape: (content: Content, bytes: KeptBytes, holding: Holding) => OuterValue['tape'] | undefined,
): void {
  for (const { type, field, wasAwaited, isGivenUp, value } of stored ?? []) {
    const holding = holdings.find(({ field: { owner, key } }) => owner === type && key === field);
    if (!holding) continue;
    const bytes = value && restoreBytes(value.written);
    const tape = value && bytes && restoreTape(value.content, bytes, holding);
    if (tape) tape.kept = bytes ?? undefined;
    const cell = cellOf(tape && bytes ? { tape, token: tape.root, bytes } : undefined);
    Object.assign(holding, { cell, wasAwaited, isGivenUp } satisfies Required<Omit<Holding, 'field' | 'step'>>);
  }
}
