/** Streams several sources in turn, with keys and references checked across them. Unlike a dataset, it keeps no nodes. */
import { Stop } from '../engine/delivery.js';
import { OpenLinks } from '../engine/judge/links.js';
import { Reading } from '../engine/reading.js';
import type { Settings } from '../engine/settings.js';
import type { Task } from '../engine/task.js';
import type { Model, Summary, Visitor } from '../events.js';
import type { Remark } from '../input/listing.js';
import type { Source } from '../input/source.js';
import { settingsOf, type ReadOptions } from './options.js';
import { readWith, run } from './read.js';
import { acceptVisitor } from './visitor.js';

export class LinkedReads {
  private readonly model: Model;
  private readonly links = new OpenLinks(true);
  private options: ReadOptions = {};

  constructor(model: Model) {
    this.model = model;
  }

  /** `own` is as for `readWith`. */
  async read(source: Source, visitor: Visitor, options: ReadOptions = {}, own?: Partial<Settings>): Promise<Summary> {
    this.options = options;
    return (await readWith({ ...own, links: this.links }, source, this.model, acceptVisitor(visitor), options)).summary;
  }

  /** Delivers the references that still dangle, and then `end`. The options are by default those of the last read. */
  finish(visitor: Visitor, options = this.options): Promise<Summary> {
    return deliver((reading) => reading.reportDangling(this.links.dangling()), this.model, visitor, options);
  }
}

/** Delivers what is to be said of a folder or an archive, and then `end`. */
export function mention(
  { name, remark }: Remark,
  model: Model,
  visitor: Visitor,
  options: ReadOptions,
): Promise<Summary> {
  return deliver((reading) => reading.fail(remark), model, visitor, { ...options, name });
}

/** A read of no input, for the diagnostics that `report` gives it. */
async function deliver(
  report: (reading: Reading) => Task,
  model: Model,
  given: Visitor,
  options: ReadOptions,
): Promise<Summary> {
  const visitor = acceptVisitor(given);
  const reading = new Reading(visitor, settingsOf(model, options, true));
  return run(conclude(report(reading), reading), reading, visitor, options.signal);
}

function* conclude(reports: Task, reading: Reading): Task<Summary> {
  try {
    yield* reports;
  } catch (error) {
    if (!(error instanceof Stop)) throw error;
  }
  return yield* reading.end();
}
