/** Valid JSON that may be the work of a fault all the same. Both lanes ask, so these must be quick, and seldom say yes. */
import type { Span } from '../../../diagnostics/fault.js';
import { byteSet, type ByteBuffer } from '../../../input/byte-buffer.js';
import { indentAt } from '../../../input/indent.js';
import { isSpace } from '../../../input/strings.js';
import type { RecordType } from '../../../model/model.js';
import { OPEN as OPEN_TOKEN } from '../../token.js';
import type { Containers } from '../document/containers.js';
import type { JsonLevel } from '../document/json-cursor.js';
import { findMember, type JsonTape } from '../json-tape.js';
import type { ReadValue } from '../tokens/careful-lane.js';
import { MOST_TOKENS } from './framing.js';
import type { Sample } from './likeness.js';

const [QUOTE, COMMA, COLON, OPEN_ARRAY, CLOSE_ARRAY, OPEN, CLOSE] = [34, 44, 58, 91, 93, 123, 125];
const PUNCTUATION = byteSet('{}[]:,');
const CLOSERS = byteSet(']}');
const SPACE_OR_CLOSER = byteSet(' \t\r\n]}');
const LONGEST_KEY = 100;
/** Each level is asked about, so the walk to the top must be short. */
const DEEPEST_LIST = 16;

/** A bad word or a missing comma is a fault that stands alone. Where text is lost, quotes and brackets meet oddly. */
export function suggestsLostText(buffer: ByteBuffer, record: Omit<ReadValue, 'tape'>): boolean {
  const { start, end } = record.faults.at(-1) ?? record;
  const [before, first] = [buffer.byteAt(start - 1), buffer.byteAt(start)];
  if (first === QUOTE) return !isSpace(before) || end === start + 1 || buffer.byteAt(end - 1) !== QUOTE;
  if (PUNCTUATION[first] || before === QUOTE) return true;
  let next = end;
  while (next < record.end && SPACE_OR_CLOSER[buffer.byteAt(next)]) next++;
  return next < record.end && buffer.byteAt(next) !== COMMA;
}

/** Whether the record at the cursor is one for the careful lane to judge. */
export function isSuspect(
  buffer: ByteBuffer,
  containers: Containers,
  record: Span & Pick<ReadValue, 'tape'>,
  type: RecordType,
): boolean {
  if (!containers.cursor.level) return false;
  if (hasMember(record.tape, outerKey(containers, type))) return true;
  if (isFollowedByItsLike(buffer, containers, record)) return false;
  return (
    mayEndOutside(buffer, record) ||
    mayHoldLaterRecords(buffer, containers, record) ||
    mayBeNextTopValue(buffer, containers, record)
  );
}

/** The key that shows a record here to be an item of an outer list, if one does. */
export function outerKey({ bracket, syntax }: Containers, type: RecordType): string | undefined {
  return bracket === '[' && syntax.isFirstValue ? syntax.samples[type.position]?.outerKey : undefined;
}

export function hasMember(tape: JsonTape | undefined, key: string | undefined): boolean {
  return key !== undefined && tape?.kindOf(tape.root) === OPEN_TOKEN && findMember(tape, tape.root, key) !== undefined;
}

/** False while those bytes have not come. */
export function isFollowedByItsLike(buffer: ByteBuffer, { bracket }: Containers, { start, end }: Span): boolean {
  const opener = bracket === '{' ? QUOTE : buffer.byteAt(start);
  return buffer.byteAt(end) === COMMA && buffer.byteAt(afterSpace(buffer, end + 1)) === opener;
}

function afterSpace(buffer: ByteBuffer, from: number): number {
  let position = from;
  while (isSpace(buffer.byteAt(position))) position++;
  return position;
}

/**
 * Whether its layout suggests that brackets of its ancestors have closed it. Only near the end of the input does a framer
 * go by that, so only the record's last bytes matter.
 */
function mayEndOutside(buffer: ByteBuffer, { start, end }: Span): boolean {
  const indent = indentAt(buffer, start) ?? 0;
  if (indent === 0) return false;
  for (let at = Math.max(start, end - MOST_TOKENS); (at = buffer.findAny(CLOSERS, at, end)) < end; at++) {
    if ((indentAt(buffer, at) ?? indent) < indent) return true;
  }
  return false;
}

/** Where there is no layout: whether a later item or member in it starts as it does. */
export function mayHoldLaterRecords(buffer: ByteBuffer, containers: Containers, { start, end }: Span): boolean {
  const opener = buffer.byteAt(start);
  if ((opener !== OPEN && opener !== OPEN_ARRAY) || !isFirstList(containers)) return false;
  const lead = containers.bracket === '{' ? COLON : COMMA;
  const length = opener === OPEN ? buffer.find(COLON, start, Math.min(end, start + LONGEST_KEY)) - start : 1;
  const opening = buffer.view(start, start + length);
  for (let at = start; (at = buffer.find(opener, at + 1, end)) < end;) {
    if (buffer.byteAt(at - 1) !== lead || (opener === OPEN_ARRAY && buffer.byteAt(at - 2) !== CLOSE_ARRAY)) continue;
    if (at + length < end && opening.every((byte, index) => buffer.byteAt(at + index) === byte)) return true;
  }
  return false;
}

/** After a top value that is cut off between two records, the next passes for one. */
export function mayBeNextTopValue(buffer: ByteBuffer, { cursor, syntax }: Containers, { start, end }: Span): boolean {
  const next = buffer.byteAt(afterSpace(buffer, end));
  if (next === COMMA || next === CLOSE_ARRAY || next === CLOSE) return false;
  let top = cursor.level;
  while (top?.parent) top = top.parent;
  const opener = buffer.byteAt(start);
  if (top?.syntax.bracket.charCodeAt(0) !== opener) return false;
  if (opener === OPEN_ARRAY) return syntax.samples.some((sample) => sample && sample.opener !== opener);
  const key = `${JSON.stringify(top.syntax.member)}:`;
  return buffer.text(start, buffer.boundary(Math.min(end, start + 4 * LONGEST_KEY))).includes(key);
}

/** Whether the innermost level is where the first records are. */
function isFirstList(containers: Containers): boolean {
  const { level, syntax } = containers.cursor;
  return syntax.isFirstValue && isOnlyOfItsKind(level) && (mayHoldSuspects(containers) || !!sampleInside(containers));
}

/** Whether a level that opens here may lead to the first records. If a valid one is cut, its keys turn up further out. */
export function mayHoldSuspects({ cursor }: Containers): boolean {
  return cursor.syntax.isFirstValue && cursor.counts.includes(0) && isOnlyOfItsKind(cursor.level);
}

/** Whether a level lies in no array, so that as a rule a document has only one such. */
function isOnlyOfItsKind(innermost: JsonLevel | undefined): boolean {
  if (innermost && innermost.depth > DEEPEST_LIST) return false;
  for (let level = innermost; level; level = level.parent) if (typeof level.name === 'number') return false;
  return true;
}

/** A sample that lies in the innermost level, or in one that is reached as that is. */
export function sampleInside({ cursor, syntax }: Containers): Sample | undefined {
  const isInside = ({ path }: Sample): boolean => {
    for (let { level } = cursor; level; level = level.parent) {
      const { depth, name, syntax: container } = level;
      if (typeof path.at(depth - 1) !== typeof container.member) return false;
      if (depth > 1 && typeof name === 'string' && path[depth - 2] !== name) return false;
    }
    return true;
  };
  return syntax.samples.find((sample) => sample && isInside(sample));
}

/** Where openers are lost, a record's own brackets close the list of records. Whether the innermost level is that list. */
export function mayCloseTooSoon(containers: Containers): boolean {
  const { level, syntax } = containers.cursor;
  if (!level || !syntax.isFirstValue || !isOnlyOfItsKind(level)) return false;
  const sample = sampleInside(containers);
  return !!sample && (level.syntax.bracket === '[' || sample.path.length === level.depth);
}
