/** The file `NAME.checkpoint`. It is stored data: version 1, and the journal that goes with it, must keep opening. */
import fs from 'node:fs';
import { fingerprintOfJson } from '../../checkpoint/fingerprints.js';
import { member } from '../../model/pointer.js';
import { cannotWrite, writing } from '../exit.js';
import type { Position } from '../joins.js';
import { type Mark, syncFile } from './kept-file.js';

const VERSION = 1;

export interface SavedRun {
  /** How many readings the journal has whole. */
  readonly finished: number;
  /** Undefined when all is written, and only the files are still to take their names. */
  readonly position?: Position;
  /** Of the files of records, then the rejects if there are any, and last the journal. */
  readonly marks: readonly Mark[];
}

/** The next checkpoint is written here, and then takes the place of the last. */
export const draftOf = (path: string): string => `${path}.new`;

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Undefined if there is none. A string says what is wrong with it. */
export function loadRun(path: string): SavedRun | string | undefined {
  if (!fs.existsSync(path)) return undefined;
  const stored = parse(writing(path, () => fs.readFileSync(path, 'utf8')));
  const [version, run, checksum] = ['version', 'run', 'checksum'].map((key) => member(stored, key));
  if (typeof version === 'number' && version > VERSION) return 'its checkpoint needs a newer millrace';
  const isSound = version === VERSION && run !== undefined && checksum === fingerprintOfJson(run);
  // The checksum shows that `draftRun` has written it.
  return isSound ? (run as SavedRun) : 'its checkpoint has been altered';
}

/** Puts the names in a folder on the disk. Not every system can. */
export async function syncFolder(path: string): Promise<void> {
  let fd: number | undefined;
  try {
    await syncFile((fd = fs.openSync(path, 'r')));
  } catch {
    return;
  } finally {
    if (fd !== undefined) fs.closeSync(fd);
  }
}

/** Writes the draft of a checkpoint, to the disk. */
export async function draftRun(path: string, run: SavedRun, mode: number | undefined): Promise<void> {
  const text = `${JSON.stringify({ version: VERSION, run, checksum: fingerprintOfJson(run) })}\n`;
  let fd: number | undefined;
  try {
    fs.rmSync(draftOf(path), { force: true });
    fs.writeFileSync((fd = fs.openSync(draftOf(path), 'wx', mode)), text);
    await syncFile(fd);
  } catch (cause) {
    throw cannotWrite(path, cause);
  } finally {
    if (fd !== undefined) fs.closeSync(fd);
  }
}

export function adoptDraft(path: string): void {
  writing(path, () => fs.renameSync(draftOf(path), path));
}
