/** The readings of a run that can be resumed: first those that the journal has, and then those that are still to do. */
import type { Progress, Summary } from '../../events.js';
import { Joins, type Stepping } from '../joins.js';
import { type InputVisitor, inTurn, type Reading, remarking, summaryOf } from '../readings.js';
import { hasKeys } from '../threaded.js';
import type { Entry } from './journal.js';

const DEAF = { diagnostic: () => undefined, rejected: () => undefined };

/** On this thread, with a checkpoint every so many bytes. */
export function readingsInSteps(stepping: Stepping, checkpointEvery: number): AsyncIterable<Reading> {
  const [{ job, signal }, joins] = [stepping, new Joins(stepping)];
  return inTurn(job, signal, ({ item, index }, series) => {
    if ('remark' in item) return joins.isDone(index) ? undefined : remarking(item, job, signal);
    const { source } = item;
    if (!joins.isDone(index)) {
      const options = { from: joins.startOf(index), checkpointEvery };
      return joins.reading(index, source.name, (join) => join.read(joins.task(join, source, options, series)));
    }
    // No checkpoint holds the keys, so they are read again.
    if (!series || !hasKeys(job)) return undefined;
    return summaryOf(series.read(source, DEAF, { ...job.options, signal })).then(() => undefined);
  });
}

/** Delivers the entries of one input, and gives its summary if the journal has that. */
export async function replay(entries: Iterator<Entry, undefined>, visitor: InputVisitor): Promise<Summary | undefined> {
  let progress: Progress | undefined;
  let entry: Entry | undefined;
  while ((entry = entries.next().value) && entry.kind !== 'end') {
    if (entry.kind === 'progress') progress = entry;
    else await visitor.diagnostic(entry);
  }
  if (progress) await visitor.progress(progress);
  return entry;
}

/** `note` is told of each event before the visitor is, and of the summary. */
export async function noting(reading: Reading, visitor: InputVisitor, note: (entry: Entry) => void): Promise<Summary> {
  const summary = await reading({
    ...visitor,
    diagnostic: (diagnostic) => (note(diagnostic), visitor.diagnostic(diagnostic)),
    progress: (progress) => (note(progress), visitor.progress(progress)),
  });
  note(summary);
  return summary;
}
