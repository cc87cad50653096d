/** JSON and NDJSON, as the engine sees a format. */
import { memberStep } from '../../model/selectors/jsonpath.js';
import type { FoundRecord } from '../findings.js';
import type { Format, FormatSetup } from '../format.js';
import { ITEMS, type OutlineKey } from '../outline.js';
import type { SpotTree } from '../spots.js';
import { JsonValues } from './bind/json-values.js';
import { JsonDocument } from './document/document.js';
import { Lanes } from './document/lanes.js';
import { Lines } from './document/lines.js';
import { Sequence } from './document/sequence.js';
import type { JsonTape } from './json-tape.js';

export class JsonFormat implements Format<JsonTape> {
  readonly name: 'json' | 'ndjson';
  private readonly document: JsonDocument | Sequence | Lines;
  private readonly values: JsonValues;

  constructor(setup: FormatSetup, format: 'json' | 'ndjson') {
    const lanes = new Lanes(setup, format);
    this.name = format;
    if (format === 'ndjson') this.document = new Lines(setup, lanes);
    else
      this.document = lanes.containers.syntax.isSequence ? new Sequence(setup, lanes) : new JsonDocument(setup, lanes);
    this.values = new JsonValues(setup);
  }

  get doneUntil(): number {
    return this.document.doneUntil;
  }

  step(): boolean {
    return this.document.step();
  }

  bind(record: FoundRecord<JsonTape>): unknown {
    return this.values.bind(record);
  }

  findSpots(record: FoundRecord<JsonTape>, wanted: SpotTree): void {
    this.values.findSpots(record, wanted);
  }

  writtenField(record: FoundRecord<JsonTape>, key: string): string | undefined {
    return this.values.writtenField(record, key);
  }

  selector(path: readonly OutlineKey[]): string {
    const step = (key: OutlineKey): string =>
      typeof key === 'string' ? memberStep(key) : key === ITEMS ? '[*]' : '.*';
    return `$${path.slice(1).map(step).join('')}`;
  }
}
