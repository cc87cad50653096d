/** Finds the places in one record. It is made only if something there is to be blamed. */
import type { Place, Span } from '../../diagnostics/fault.js';
import type { Diagnostic, Location } from '../../events.js';
import type { FoundRecord } from '../../formats/findings.js';
import type { Format } from '../../formats/format.js';
import { SpotTree, type Spot } from '../../formats/spots.js';
import type { ByteBuffer } from '../../input/byte-buffer.js';
import { excerpt } from '../../input/excerpt.js';
import { Locator } from '../../input/locator.js';
import { detach } from '../../input/strings.js';
import type { Keys } from '../../model/pointer.js';
import type { Whereabouts } from './diagnose.js';

/** Each diagnostic of a record has its label, so a field that holds a whole text is cut short. */
const LONGEST_PART = 200;

function labelOf(record: FoundRecord, format: Format): string {
  const parts = record.type.label.map((key) => format.writtenField(record, key)?.trim() ?? '');
  const short = (part: string): string =>
    part.length > LONGEST_PART ? `${part.slice(0, LONGEST_PART).replace(/[\ud800-\udbff]$/, '')}…` : part;
  return detach(parts.filter(Boolean).map(short).join(' '));
}

export class Blame implements Whereabouts {
  readonly source: string;
  readonly record: NonNullable<Diagnostic['record']>;
  private readonly found: FoundRecord;
  private readonly format: Format;
  private readonly buffer: ByteBuffer;
  private readonly locator: Locator;

  constructor(source: string, found: FoundRecord, format: Format, buffer: ByteBuffer) {
    this.source = source;
    const label = labelOf(found, format);
    this.record = { type: found.type.name, index: found.index, ...(label !== '' && { label }) };
    this.found = found;
    this.format = format;
    this.buffer = buffer;
    this.locator = new Locator(buffer, found.location);
  }

  locate(position: number): Location {
    return (this.found.kept ?? this.locator).locate(position);
  }

  place(span: Span): Place {
    const { found } = this;
    const holds = ({ start, end }: Span): boolean => span.start >= start && span.start < end;
    const outer = holds(found) ? undefined : found.outer.find(({ value }) => value && holds(value.bytes));
    const kept = outer?.value?.bytes ?? found.kept;
    return kept?.place(span) ?? { location: this.locate(span.start), ...excerpt(this.buffer, span, found.end) };
  }

  /** The spots of some parts of the record's value. Each call takes a pass over the record. */
  readonly spots = (paths: readonly Keys[]): Spot[] => {
    const { start, end } = this.found;
    const wanted = new SpotTree();
    for (const keys of paths) wanted.add(keys);
    if (paths.length > 0) this.format.findSpots(this.found, wanted);
    return paths.map((keys) => wanted.nearest(keys) ?? { start, end, name: { start, end } });
  };
}
