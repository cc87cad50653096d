/** JSON and NDJSON, as the engine sees a format. */
import { memberStep } from '../../model/selectors/jsonpath.js';
import type { FoundRecord } from '../findings.js';
import type { Format, FormatSetup } from '../format.js';
import { ITEMS, type OutlineKey } from '../outline.js';
import type { SpotTree } from '../spots.js';
import { JsonBinder } from './bind/binder.js';
import { JsonSpots } from './bind/json-spots.js';
import { JsonDocument } from './document/document.js';
import { Lanes } from './document/lanes.js';
import { Lines } from './document/lines.js';
import { Sequence } from './document/sequence.js';
import type { JsonTape } from './json-tape.js';

export class JsonFormat implements Format<JsonTape> {
  readonly name: 'json' | 'ndjson';
  private readonly setup: FormatSetup;
  private readonly document: JsonDocument | Sequence | Lines;
  private readonly binder: JsonBinder;

  constructor(setup: FormatSetup, format: 'json' | 'ndjson') {
    const lanes = new Lanes(setup, format);
    this.name = format;
    this.setup = setup;
    if (format === 'ndjson') this.document = new Lines(setup, lanes);
    else
      this.document = lanes.containers.syntax.isSequence ? new Sequence(setup, lanes) : new JsonDocument(setup, lanes);
    this.binder = new JsonBinder(setup);
  }

  get doneUntil(): number {
    return this.document.doneUntil;
  }

  step(): boolean {
    return this.document.step();
  }

  bind({ type, content, faults }: FoundRecord<JsonTape>): unknown {
    this.setup.binding.begin(type, faults);
    return this.binder.bind(content, type);
  }

  findSpots({ content }: FoundRecord<JsonTape>, wanted: SpotTree): void {
    new JsonSpots(this.setup.buffer, content).note(content.root, wanted);
  }

  selector(path: readonly OutlineKey[]): string {
    const step = (key: OutlineKey): string =>
      typeof key === 'string' ? memberStep(key) : key === ITEMS ? '[*]' : '.*';
    return `$${path.slice(1).map(step).join('')}`;
  }
}
