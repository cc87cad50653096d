/** Reads what stands between tags: text, CDATA sections, comments and processing instructions. */
import { AMPERSAND, byteAt, CLOSE_BRACKET, CR, DASH, GREATER, isSpace, LESS, LF } from '../../../kernel/assembly/bytes';
import { matches, OPEN_BRACKET, QUESTION_MARK, SPACE, TAB } from '../../../kernel/assembly/bytes';
import { lookUp } from '../../../kernel/assembly/names';
import { fail, FAILED, setTextEnd, textEnd } from '../../../kernel/assembly/scan';
import { addUnit, copyText, widen } from '../../../kernel/assembly/text';
import { HAS_NAMESPACES } from '../../../token';
import { nameEnd } from './name-end';
import { readReference } from './references';

// Some bytes as one number, last first.
const CDATA_OPENER: u64 = 0x5b41544144435b21; // ![CDATA[
const CDATA_CLOSER = 0x3e5d5d; // ]]>
const COMMENT_OPENER = 0x2d2d21; // !--
const XML = 0x6c6d78;

function threeBytesAt(at: i32): i32 {
  return load<i32>(at) & 0xffffff;
}

/** Whether the text since an address is all white space. */
export function isBlank(from: i32): bool {
  for (let out = from; out < textEnd; out += 2) if (!isSpace(load<u16>(out))) return false;
  return true;
}

/** Takes white space up to the next tag in one step, as most text is just that. Gives `at` for anything else. */
export function readIndentation(at: i32): i32 {
  const from = byteAt(at) === CR && byteAt(at + 1) === LF ? at + 1 : at;
  const bytes = v128.load(from);
  const length = ctz(~i8x16.bitmask(v128.or(matches(bytes, LF), v128.or(matches(bytes, SPACE), matches(bytes, TAB)))));
  if (byteAt(from + length) !== LESS) return at;
  widen(textEnd, bytes);
  setTextEnd(textEnd + 2 * length);
  return from + length;
}

/** Takes a byte that `copyText` stopped at, if it is a tab, a line end, or `harmless`. */
function readCharacter(at: i32, harmless: i32): i32 {
  const byte = byteAt(at);
  if (byte !== CR && byte !== TAB && byte !== harmless) return fail(at);
  addUnit(byte === CR ? LF : byte);
  return byte === CR && byteAt(at + 1) === LF ? at + 2 : at + 1;
}

/** Reads up to the next `<`. */
export function readText(from: i32): i32 {
  let at = from;
  do {
    at = copyText(at, LESS, AMPERSAND, CLOSE_BRACKET, LF);
    const byte = byteAt(at);
    if (byte === LESS) break;
    if (threeBytesAt(at) === CDATA_CLOSER) return fail(at);
    at = byte === AMPERSAND ? readReference(at, false) : readCharacter(at, CLOSE_BRACKET);
  } while (at !== FAILED);
  return at;
}

/** Passes over text in which nothing has a meaning, up to the next two given bytes. It only checks the characters. */
function skipUntil(from: i32, first: i32, second: i32): i32 {
  const out = textEnd;
  let at = from;
  do {
    at = copyText(at, first, first, first, LF);
    if (byteAt(at) === first && byteAt(at + 1) === second) break;
    // An instruction that is cut off would else be scanned to the window's end, and so would each one after it.
    const opensInstruction = first === QUESTION_MARK && byteAt(at) === first && byteAt(at - 1) === LESS;
    at = opensInstruction ? fail(at) : readCharacter(at, first);
  } while (at !== FAILED);
  setTextEnd(out);
  return at;
}

/** A section that holds the opener of another may have been cut off, which is for the careful lane to tell. */
function readCdata(from: i32): i32 {
  let at = from;
  do {
    at = copyText(at, CLOSE_BRACKET, OPEN_BRACKET, OPEN_BRACKET, LF);
    if (threeBytesAt(at) === CDATA_CLOSER) return at + 3;
    if (load<u64>(at - 1) === CDATA_OPENER) return fail(at);
    at = readCharacter(at, byteAt(at) === OPEN_BRACKET ? OPEN_BRACKET : CLOSE_BRACKET);
  } while (at !== FAILED);
  return at;
}

function readComment(from: i32): i32 {
  const at = skipUntil(from, DASH, DASH);
  if (at === FAILED) return FAILED;
  return byteAt(at + 2) === GREATER ? at + 3 : fail(at + 2);
}

/** Reads what starts with `<!`. A document type is for the careful lane. */
export function readSection(at: i32, isInRoot: bool): i32 {
  if (threeBytesAt(at + 1) === COMMENT_OPENER) return readComment(at + 4);
  const difference = load<u64>(at + 1) ^ CDATA_OPENER;
  if (difference === 0) return isInRoot ? readCdata(at + 9) : fail(at);
  return fail(byteAt(at + 2) === DASH ? at + 3 : at + 1 + ((ctz(difference) as i32) >> 3));
}

/** Reads what starts with `<?`. An XML declaration is for the careful lane. */
export function readInstruction(at: i32): i32 {
  const target = at + 2;
  const end = nameEnd(target);
  if (byteAt(end) === QUESTION_MARK && byteAt(end + 1) !== GREATER) return fail(end + 1);
  if (byteAt(end) !== QUESTION_MARK && !isSpace(byteAt(end))) return fail(end);
  const head = lookUp(target, end - target);
  const isXml = end - target === 3 && (threeBytesAt(target) | 0x202020) === XML;
  if (head === 0 || (head & HAS_NAMESPACES) !== 0 || isXml) return fail(at);
  const closer = skipUntil(end, QUESTION_MARK, GREATER);
  return closer === FAILED ? FAILED : closer + 2;
}
