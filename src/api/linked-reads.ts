/** Streams several sources in turn, with keys and references checked across them. Unlike a dataset, it keeps no nodes. */
import { Stop } from '../engine/delivery.js';
import { OpenLinks } from '../engine/judge/links.js';
import { Reading } from '../engine/reading.js';
import type { Task } from '../engine/task.js';
import type { Model, Summary, Visitor } from '../events.js';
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

  async read(source: Source, visitor: Visitor, options: ReadOptions = {}): Promise<Summary> {
    this.options = options;
    return (await readWith({ links: this.links }, source, this.model, acceptVisitor(visitor), options)).summary;
  }

  /** Delivers the references that still dangle, and then `end`. The options are by default those of the last read. */
  async finish(given: Visitor, options = this.options): Promise<Summary> {
    const visitor = acceptVisitor(given);
    const reading = new Reading(visitor, settingsOf(this.model, options, true));
    return run(this.conclude(reading), reading, visitor, options.signal);
  }

  private *conclude(reading: Reading): Task<Summary> {
    try {
      yield* reading.reportDangling(this.links.dangling());
    } catch (error) {
      if (!(error instanceof Stop)) throw error;
    }
    return yield* reading.end();
  }
}
