/** The stack of open objects and arrays, and the search for duplicate keys. */
import { CLOSE_BRACE, CLOSE_BRACKET } from '../../../kernel/assembly/bytes';
import { newStamp, swapStamp } from '../../../kernel/assembly/names';
import { addToken, field, setField, tapeEnd, textLength, TOKEN_BYTES } from '../../../kernel/assembly/scan';
import { FRAME_BYTES, INPUT, MOST_FRAMES, STACK } from '../../../kernel/memory-map';
import { CLOSE, KIND, NAME_SHIFT, OPEN, OPEN_ARRAY, SPAN } from '../../../token';

// A frame has the address of its token, which is 0 if it was opened before the scan, its closing bracket and its stamp.
const OPENER = 0;
const CLOSER = 4;
const STAMP = 8;
/** Past so many members, looking through them for each key could take quadratic time. */
const MOST_COMPARED = 2048;

/** The frame of the innermost container. The first stands for none. */
let frame = STACK;
let lastFrame = STACK;

function push(opener: i32, isArray: bool): void {
  frame += FRAME_BYTES;
  store<i32>(frame, opener, OPENER);
  store<i32>(frame, isArray ? CLOSE_BRACKET : CLOSE_BRACE, CLOSER);
  store<i32>(frame, newStamp(), STAMP);
}

/** `arrays` has a bit for each of the `outer` containers, the innermost lowest. `room` more may be opened in them. */
export function beginContainers(outer: i32, arrays: i32, room: i32): void {
  frame = STACK;
  for (let level = outer - 1; level >= 0; level--) push(0, ((arrays >> level) & 1) !== 0);
  lastFrame = STACK + min(outer + room, MOST_FRAMES) * FRAME_BYTES;
}

export function isInContainer(): bool {
  return frame > STACK;
}

export function closingBracket(): i32 {
  return load<i32>(frame, CLOSER);
}

/** Tells whether there was room for it. */
export function open(head: i32, member: i32, isArray: bool): bool {
  if (frame >= lastFrame) return false;
  push(addToken(head | (isArray ? OPEN_ARRAY : OPEN), member, textLength(), 0), isArray);
  return true;
}

export function close(at: i32): void {
  const opener = load<i32>(frame, OPENER);
  const closer = addToken(CLOSE, at, textLength(), at + 1 - INPUT);
  if (opener !== 0) setField(opener, SPAN, (closer - opener) >> 2);
  frame -= FRAME_BYTES;
}

function mayHaveMember(object: i32, head: i32): bool {
  let count = 0;
  for (let member = object + TOKEN_BYTES; member < tapeEnd; member += TOKEN_BYTES) {
    if (load<i32>(member) >> NAME_SHIFT === head >> NAME_SHIFT || ++count > MOST_COMPARED) return true;
    if ((load<i32>(member) & KIND) <= OPEN_ARRAY) member += field(member, SPAN) * 4;
  }
  return false;
}

/** The keys of an object that was opened before the scan are for the host to compare. */
export function mayBeDuplicate(head: i32): bool {
  const object = load<i32>(frame, OPENER);
  if (object === 0) return false;
  const stamp = load<i32>(frame, STAMP);
  const last = swapStamp(head, stamp);
  // A later stamp is that of an object inside this one, which may have overwritten this one's.
  return last === stamp || (last > stamp && mayHaveMember(object, head));
}
