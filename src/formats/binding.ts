import { fault, noteFault, type Fault, type Mentioned, type Span } from '../diagnostics/fault.js';
import type { Code, MessageParameters } from '../diagnostics/catalogue/index.js';
import type { Mention, Policy } from '../diagnostics/policy.js';
import { intern } from '../input/strings.js';
import type { RecordType } from '../model/model.js';
import type { Plan } from '../model/plans/plan.js';
import { lossOf } from '../model/precision.js';
import type { OuterPath } from '../model/selectors/outer-path.js';
import { fieldName, type Keys } from '../model/pointer.js';

/** Where keys are data, every path would be new: past so many, no more are mentioned. */
export const MOST_MENTIONS = 1000;
const NO_KEYS: Keys = [];

/** What has been said of one kind of thing, so that it is said once. */
class Mentions {
  readonly mention: Mention;
  private readonly made = new Set<string>();

  constructor(mention: Mention) {
    this.mention = mention;
  }

  /** Whether any more can be made. */
  get isOpen(): boolean {
    return this.mention !== 'never' && this.made.size < MOST_MENTIONS;
  }

  /** Tells whether this one is to be made, and takes it as made. */
  add(subject: string): boolean {
    if (this.mention === 'always') return true;
    if (!this.isOpen || this.made.has(subject)) return false;
    this.made.add(intern(subject));
    return true;
  }
}

/** What the binders of both formats share: the way to the part being bound, and the faults found there. */
export class Binding {
  readonly keys: (string | number)[] = [];
  /** In a parent, an unknown member with nothing in it is not mentioned: it is the list that its records have left. */
  isInParent = false;
  /** For each outer path that a record has asked for, whether it has led to a value, be that broken. */
  readonly outerMatches = new Map<OuterPath, boolean>();
  private readonly policy: Policy | undefined;
  private readonly byCode = new Map<Code, Mentions>();
  private readonly unknownKeys = new Map<Plan, Mentions>();
  private typeName = '';
  private outer: RecordType['outer'] | undefined = undefined;
  private faults: Fault[] = [];
  /** Of the remark that has been found due, until it is reported. */
  private mentioned: Mentioned | undefined = undefined;

  /** Without a policy it mentions nothing. */
  constructor(policy?: Policy) {
    this.policy = policy;
  }

  begin(type: RecordType, faults: Fault[]): void {
    this.typeName = type.name;
    this.outer = type.outer;
    this.isInParent = type.isParent;
    this.faults = faults;
    // A record that was too deep for the stack has left its keys behind.
    if (this.keys.length > 0) this.keys.length = 0;
  }

  /** Reports a fault of the part being bound, or of a part `inside` that. */
  report<C extends Code>(
    code: C,
    parameters: Omit<MessageParameters<C>, 'field'>,
    span: Span,
    value?: unknown,
    inside = NO_KEYS,
  ): void {
    const path = [...this.keys, ...inside];
    const all = { ...parameters, field: fieldName(path, this.typeName) };
    // With its field, the parameters are whole again.
    const found = fault(code, all as MessageParameters<C>, span.start, span.end);
    noteFault(this.faults, { ...found, path, value, ...(this.mentioned && { mentioned: this.mentioned }) });
    this.mentioned = undefined;
  }

  /** Whether a remark with this code may still be made anywhere. If not, nobody needs to look for its cause. */
  mayMention(code: Code): boolean {
    return this.mentionsIn(this.byCode, code, code).isOpen;
  }

  /** Whether a remark on the part being bound, or on a part `inside` that, is due. The items of a list are one path. */
  shouldMention(code: Code, inside = NO_KEYS): boolean {
    let path = this.typeName;
    for (const key of this.keys) if (typeof key === 'string') path += `/${key}`;
    for (const key of inside) if (typeof key === 'string') path += `/${key}`;
    return this.isDue(this.mentionsIn(this.byCode, code, code), code, path);
  }

  /** Tells of the digits that the number being bound has lost. `plain` is what was `written`, in the plain notation. */
  noteLoss(written: string, plain: string, read: number, spot: () => Span): void {
    const code = lossOf(plain, read);
    if (code && (code !== 'model/rounded' || this.shouldMention(code)))
      this.report(code, { written, read }, spot(), written);
  }

  /** Whether a field that `plan` does not know is still to be reported. */
  shouldMentionUnknown(plan: Plan, key: string): boolean {
    return this.isDue(this.mentionsIn(this.unknownKeys, plan, 'model/unknown-field'), plan, key);
  }

  /** Whether the member being bound, or one `inside` that, is the record's own and has the name of an outer field. */
  isShadowed(syntax: 'xml' | 'json', inside = NO_KEYS): boolean {
    const path = [...this.keys, ...inside];
    return path.length === 1 && !!this.outer?.[syntax]?.fields.some(({ key }) => key === path[0]);
  }

  private isDue(mentions: Mentions, scope: Code | Plan, subject: string): boolean {
    if (!mentions.add(subject)) return false;
    if (mentions.mention === 'once') this.mentioned = { scope, subject };
    return true;
  }

  private mentionsIn<Key>(all: Map<Key, Mentions>, key: Key, code: Code): Mentions {
    let mentions = all.get(key);
    if (!mentions) all.set(key, (mentions = new Mentions(this.policy?.mentionOf(code) ?? 'never')));
    return mentions;
  }
}
