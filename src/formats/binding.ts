import { fault, noteFault, type Fault, type Span } from '../diagnostics/fault.js';
import type { Code, MessageParameters } from '../diagnostics/catalogue/index.js';
import { nearest } from '../diagnostics/wording.js';
import { intern } from '../input/strings.js';
import type { RecordType } from '../model/model.js';
import type { Plan } from '../model/plans/plan.js';
import { fieldName, toPointer, type Keys } from '../model/pointer.js';

/** Where a part of a value was written. */
export interface Spot extends Span {
  /** Its key, attribute name or start tag. */
  readonly name: Span;
}

/** The spots of a record's parts, by JSON Pointer. They are looked for only when something must be blamed. */
export type Spots = Map<string, Spot>;

/** The spot of a part, or of the nearest part around it that was written. */
export function spotOf(spots: Spots, keys: Keys, record: Span): Spot {
  for (let length = keys.length; length >= 0; length--) {
    const spot = spots.get(toPointer(keys.slice(0, length)));
    if (spot) return spot;
  }
  return { start: record.start, end: record.end, name: record };
}

/** How often an unknown field is reported. As an error it rejects, so every record must be told. */
export type Mention = 'never' | 'once' | 'always';

/** Where keys are data, every one would be new: past so many at one place, no more are mentioned. */
const MOST_UNKNOWN_FIELDS = 1000;

/** What the binders of both formats share: the way to the part being bound, and the faults found there. */
export class Binding {
  readonly keys: (string | number)[] = [];
  readonly mention: Mention;
  private readonly mentioned = new Map<Plan, Set<string>>();
  private typeName = '';
  private faults: Fault[] = [];

  constructor(mention: Mention) {
    this.mention = mention;
  }

  begin(type: RecordType, faults: Fault[]): void {
    this.typeName = type.name;
    this.faults = faults;
  }

  /** Reports a fault of the part being bound. */
  report<C extends Code>(code: C, parameters: Omit<MessageParameters<C>, 'field'>, span: Span, value?: unknown): void {
    const path = [...this.keys];
    const all = { ...parameters, field: fieldName(path, this.typeName) };
    // With its field, the parameters are whole again.
    noteFault(this.faults, { ...fault(code, all as MessageParameters<C>, span.start, span.end), path, value });
  }

  /** Whether a field that `plan` does not know is still to be reported. */
  isNews(plan: Plan, key: string): boolean {
    if (this.mention !== 'once') return this.mention === 'always';
    let mentioned = this.mentioned.get(plan);
    if (!mentioned) this.mentioned.set(plan, (mentioned = new Set()));
    if (mentioned.has(key) || mentioned.size >= MOST_UNKNOWN_FIELDS) return false;
    mentioned.add(intern(key));
    return true;
  }

  reportUnknown(key: string, known: Iterable<string>, span: Span): void {
    this.keys.push(key);
    this.report('model/unknown-field', { nearest: nearest(key, known) }, span);
    this.keys.pop();
  }
}
