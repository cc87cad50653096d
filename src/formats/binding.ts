import { fault, noteFault, type Fault, type Span } from '../diagnostics/fault.js';
import type { Code, MessageParameters } from '../diagnostics/catalogue/index.js';
import type { Mention } from '../diagnostics/policy.js';
import { nearest } from '../diagnostics/wording.js';
import { intern } from '../input/strings.js';
import type { RecordType } from '../model/model.js';
import type { Plan } from '../model/plans/plan.js';
import { fieldName } from '../model/pointer.js';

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
  shouldMention(plan: Plan, key: string): boolean {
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
