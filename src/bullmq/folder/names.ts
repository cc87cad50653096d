/**
 * What lies where in a run's folder:
 *
 *     TYPE/part-SOURCE-PLACE.ext      the records of one split
 *     _manifest.json                  written last
 *     .millrace/RUN/sources           a line for each, by which a change to it shows
 *     .millrace/RUN/cuts/SOURCE       where a source is cut, as far as that is known
 *     .millrace/RUN/journals/JOB      one for each job that is done
 *     .millrace/RUN/drafts/           files that are being written. It is there only while the run goes on
 */
import { join } from 'node:path';

export const MANIFEST = '_manifest.json';
export const WORK = '.millrace';
export const PART_NAME = /^part-\d{7}-\d{15}\.\w+$/;

export function workPath(folder: string, run: string, name: 'sources' | 'cuts' | 'journals' | 'drafts'): string {
  return join(folder, WORK, run, name);
}

/** `place` is the offset at which a split starts, or the number of an entry in its archive. The names sort in input order. */
export function partName(source: number, place: number, format: string): string {
  return `part-${String(source).padStart(7, '0')}-${String(place).padStart(15, '0')}.${format}`;
}
