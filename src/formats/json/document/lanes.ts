/** What the documents of one read share: the cursor's containers, the keys, and the two lanes. */
import { depthOf } from '../../cursor.js';
import type { FormatSetup } from '../../format.js';
import { TapeWriter } from '../../tape-writer.js';
import { createFastLane, type JsonFastLane } from '../fast-lane/fast-lane.js';
import { createKeys } from '../json-tape.js';
import { ValueReader, type ReadValue } from '../tokens/careful-lane.js';
import { Containers } from './containers.js';

export class Lanes {
  readonly containers: Containers;
  readonly fast: JsonFastLane | undefined;
  private readonly setup: FormatSetup;
  private readonly keys = createKeys();
  private readonly writer = new TapeWriter();

  constructor(setup: FormatSetup, format: 'json' | 'ndjson') {
    this.setup = setup;
    this.containers = new Containers(setup, format);
    this.fast = createFastLane(setup, this.containers, this.keys, this.writer);
  }

  /** For a record whose end is known. */
  readCarefully(start: number, end: number): ReadValue {
    const { buffer, limits, cursor } = this.setup;
    this.keys.renewIfFull();
    return new ValueReader(buffer, { start, end }, this.keys, this.writer).read(limits, depthOf(cursor));
  }
}
