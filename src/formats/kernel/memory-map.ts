/**
 * What a kernel and its host agree on: addresses in the kernel's memory, which never grows. The kernels are compiled with
 * this file too, so it holds only constants.
 */

const KIB = 1024;

/** Each of these holds one 32-bit integer. The first three are the result of a scan, as addresses. */
export const INPUT_DONE = 64;
export const TAPE_DONE = 68;
export const TEXT_DONE = 72;
/** How many UTF-16 units follow the last line end that was counted. */
export const COLUMN_UNITS = 76;

/** Why a scan ended: the bytes ran out, it met something for the careful lane, or it can be called again to go on. */
export const NEEDS_MORE = 0;
export const IN_DOUBT = 1;
export const PAUSED = 2;

/** A frame for each element, object or array that is open. */
export const STACK = KIB;
export const FRAME_BYTES = 16;
export const MOST_FRAMES = 4096;

/** The names seen lately, by their bytes. */
export const NAME_CACHE = STACK + (MOST_FRAMES + 1) * FRAME_BYTES;
export const NAME_SLOT_BYTES = 64;
export const NAME_SLOTS = 4096;

/** For each name's number, the last tag or object that had it. */
export const STAMPS = NAME_CACHE + NAME_SLOTS * NAME_SLOT_BYTES;
export const MOST_NAMES = 64 * KIB;

/** Follows each region that vectors read or write, so that none reaches into the next. */
const PADDING = 64;

export const INPUT = STAMPS + MOST_NAMES * 4 + PADDING;
export const INPUT_BYTES = KIB * KIB;

/** UTF-16. A byte of input gives at most one unit, so only what the host adds is checked against `ADDED_UNITS`. */
export const TEXT_AREA = INPUT + INPUT_BYTES + PADDING;
export const ADDED_UNITS = 256 * KIB;

export const TAPE = TEXT_AREA + 2 * (INPUT_BYTES + ADDED_UNITS) + PADDING;
export const TAPE_LIMIT = TAPE + KIB * KIB;

/** For each token of an XML leaf, the offset after it. */
export const LEAF_ENDS = TAPE_LIMIT + PADDING;

/** A row of integers for each record of a run. Its lines and units are what `countLines` finds since the row before. */
export const RUN = LEAF_ENDS + 256 * KIB + PADDING;
export const LONGEST_RUN = 128;
export const ROW = 8;
export const ROW_TOKEN = 0;
export const ROW_START = 1;
export const ROW_END = 2;
export const ROW_TEXT = 3;
export const ROW_TEXT_END = 4;
export const ROW_LINES = 5;
export const ROW_UNITS = 6;

export const MEMORY_BYTES = RUN + 4 * ROW * LONGEST_RUN;
