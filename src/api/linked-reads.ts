import type { Model, Summary, Visitor } from '../events.js';
import type { Source } from '../input/source.js';
import { withListenerFailures } from './broadcast.js';
import { Stop, type Steps } from '../engine/delivery.js';
import { drive } from '../engine/task.js';
import { OpenLinks } from '../engine/judge/links.js';
import type { ReadOptions } from './options.js';
import { readWith } from './read.js';
import { Reading } from '../engine/reading.js';

/** Streams several sources in turn, with keys and references checked across them. Unlike a dataset, it keeps no nodes. */
export class Series {
  private readonly model: Model;
  private readonly links = new OpenLinks(true);
  private options: ReadOptions = {};

  constructor(model: Model) {
    this.model = model;
  }

  async read(source: Source, visitor: Visitor, options: ReadOptions = {}): Promise<Summary> {
    this.options = options;
    return (await readWith({ links: this.links }, source, this.model, visitor, options)).summary;
  }

  /** Delivers the references that still dangle, and then `end`. The options are by default those of the last read. */
  async finish(visitor: Visitor, options = this.options): Promise<Summary> {
    const reading = new Reading(this.model, visitor, options, { waits: true });
    try {
      return await drive(this.conclude(reading), reading, options.signal);
    } catch (error) {
      throw withListenerFailures(visitor, error);
    }
  }

  private *conclude(reading: Reading): Steps<Summary> {
    try {
      yield* reading.reportDangling(this.links);
    } catch (error) {
      if (!(error instanceof Stop)) throw error;
    }
    return yield* reading.end();
  }
}
