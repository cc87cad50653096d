/**
 * One scan of the input window. The bytes after the window are zeros, which no token may hold, so every loop ends there
 * without a check of its own. A function that reads gives the address after what it has read, or else `fail`s.
 */
import { TOKEN } from '../../token';
import { IN_DOUBT, INPUT, INPUT_DONE, NEEDS_MORE, PAUSED, TAPE, TAPE_DONE, TAPE_LIMIT } from '../memory-map';
import { TEXT_AREA, TEXT_DONE } from '../memory-map';

export const TOKEN_BYTES = TOKEN * 4;
export const FAILED = 0;

/** Where the next token and the next UTF-16 unit go. */
export let tapeEnd = 0;
export let textEnd = 0;
let inputEnd = 0;
let status = PAUSED;

export function begin(length: i32): void {
  inputEnd = INPUT + length;
  v128.store(inputEnd, i32x4.splat(0));
  v128.store(inputEnd, i32x4.splat(0), 16);
  tapeEnd = TAPE;
  textEnd = TEXT_AREA;
  status = PAUSED;
  commit(INPUT);
}

/** Makes all that was read before an address part of the result. What is written after the last commit is dropped. */
export function commit(at: i32): void {
  store<i32>(INPUT_DONE, at);
  store<i32>(TAPE_DONE, tapeEnd);
  store<i32>(TEXT_DONE, textEnd);
}

/** Gives up at the byte that does not fit. Past the window, that only means that more is needed. */
export function fail(at: i32): i32 {
  status = at >= inputEnd ? NEEDS_MORE : IN_DOUBT;
  return FAILED;
}

export function finish(): i32 {
  return status;
}

/** Two tokens may be added after each check, into the padding. */
export function isTapeFull(): bool {
  return tapeEnd >= TAPE_LIMIT;
}

export function setTextEnd(address: i32): void {
  textEnd = address;
}

export function textLength(): i32 {
  return (textEnd - TEXT_AREA) >> 1;
}

/** Gives the token's address. */
export function addToken(head: i32, at: i32, third: i32, fourth: i32): i32 {
  const token = tapeEnd;
  store<i32>(token, head);
  store<i32>(token, at - INPUT, 4);
  store<i32>(token, third, 8);
  store<i32>(token, fourth, 12);
  tapeEnd = token + TOKEN_BYTES;
  return token;
}

export function field(token: i32, index: i32): i32 {
  return load<i32>(token + index * 4);
}

export function setField(token: i32, index: i32, value: i32): void {
  store<i32>(token + index * 4, value);
}
