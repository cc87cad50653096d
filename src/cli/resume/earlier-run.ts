/** Finds what a stopped run has left, and makes sure that this one can go on from there. It changes nothing. */
import fs from 'node:fs';
import { relative } from 'node:path';
import { differenceOf, type Identity } from './identity.js';
import { type Entry, type Header, readJournal } from './journal.js';
import { hasMark, type KeptPlace } from './kept-file.js';
import type { Places } from './places.js';
import { loadRun, type SavedRun } from './saved-run.js';

export interface EarlierRun extends SavedRun {
  readonly header: Header;
  readonly entries: Iterator<Entry, undefined>;
}

/** A run that was killed at its very end may have given some files their names. */
export function whereItIs(place: KeptPlace, run: SavedRun | undefined): KeptPlace {
  const { path, destination = path } = place;
  return run && !run.position && !fs.existsSync(path) ? { ...place, path: destination } : place;
}

function journalOf(run: SavedRun, { journal }: Places): ReturnType<typeof readJournal> | undefined {
  const mark = run.marks[run.marks.length - 1];
  try {
    return hasMark(journal.path, mark) ? readJournal(journal.path, mark.length) : undefined;
  } catch {
    return undefined;
  }
}

const spoilt = (path: string): string => `${relative('', path)} is missing, or has changed`;

/** Undefined if there is nothing to resume. A string says why it cannot be. */
export function findEarlierRun(places: Places, identity: Identity): EarlierRun | string | undefined {
  const run = loadRun(places.checkpoint);
  if (typeof run !== 'object') return run;
  const journal = journalOf(run, places);
  if (!journal) return spoilt(places.journal.path);
  const difference = differenceOf(journal.header.identity, identity);
  if (difference !== undefined) return difference;
  const paths = [...places.marked.values()].map((place) => whereItIs(place, run).path);
  const changed = paths.find((path, index) => !hasMark(path, run.marks[index]));
  return changed === undefined ? { ...run, ...journal } : spoilt(changed);
}
