import type { Format, FormatSetup, FoundRecord } from '../format.js';
import type { Spots } from '../binding.js';
import { JsonBinder, jsonSelector } from './bind/binder.js';
import { JsonDocument } from './document/document.js';
import { RecordReader } from './document/record.js';
import { rootSteps } from './document/selection.js';

export class JsonFormat implements Format {
  readonly selector = jsonSelector;
  private readonly document: JsonDocument;
  private readonly binder: JsonBinder;

  constructor(setup: FormatSetup) {
    this.document = new JsonDocument(setup, new RecordReader(setup), rootSteps(setup.types, 'json'));
    this.binder = new JsonBinder(setup);
  }

  get settled(): number {
    return this.document.settled;
  }

  step(): boolean {
    return this.document.step();
  }

  bind(record: FoundRecord): unknown {
    return this.binder.bind(record);
  }

  spots(record: FoundRecord): Spots {
    return this.binder.spots(record);
  }
}
