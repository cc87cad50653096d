import { fault, isBeyondRepair } from '../../diagnostics/fault.js';
import { quote } from '../../diagnostics/wording.js';
import type { Node } from '../../events.js';
import type { FoundRecord } from '../../formats/format.js';
import { XmlFormat } from '../../formats/xml/index.js';
import { detach } from '../../input/strings.js';
import { keyOf, linkField } from '../../model/keys.js';
import { validatorOf, type Validate, type Validation } from '../../model/validator.js';
import { isPromise, type Call, type Delivery, type Steps } from '../delivery.js';
import type { Ruling } from './diagnose.js';
import { Review, type ReviewSetup, type Outcome } from './blame.js';

/** Takes each record to its end: one `node`, or one `rejected`, after the diagnostics of its faults. */
export class Records {
  /** How many records of each type have been found, by its position in the model. */
  readonly counts: number[] = [];
  private readonly setup: ReviewSetup;
  private readonly delivery: Delivery;
  private readonly waits: boolean;
  private readonly validators: Validate[] = [];

  constructor(setup: Omit<ReviewSetup, 'validate'>, delivery: Delivery, waits: boolean) {
    this.setup = { ...setup, validate: (record, input) => this.validate(record, input) };
    this.delivery = delivery;
    this.waits = waits;
  }

  /** A clean record is delivered at once. For any other, this gives the steps that remain. */
  process(record: FoundRecord): Steps | undefined {
    const { type, faults } = record;
    const index = this.counts[type.position] ?? 0;
    this.counts[type.position] = index + 1;
    const input = faults.length > 0 && faults.some(isBeyondRepair) ? undefined : this.bind(record);
    if (input === undefined) {
      const review = new Review(this.setup, record, index);
      return this.conclude(record, review, review.ofBroken(), false);
    }
    let value: unknown = input;
    if (type.schema || faults.length > 0 || type.key !== undefined) {
      const validation = this.validate(record, input);
      if (isPromise(validation) || validation.issues || faults.length > 0 || this.isTaken(record, validation.value)) {
        return this.try(record, index, input, validation);
      }
      value = validation.value;
    }
    const call = this.deliver(record, index, value);
    return call && this.settle(call, record, index, true);
  }

  /** Undefined if the record cannot be bound. */
  private bind(record: FoundRecord): unknown {
    try {
      return this.setup.format.bind(record);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      const problem = 'nesting is deeper than the call stack allows, whatever limits.depth says';
      const parameters = { limit: NaN, problem, advice: 'select the inner parts' };
      record.faults.push(fault('limit/depth', parameters, record.start, record.start + 1));
      return undefined;
    }
  }

  private validate({ type }: FoundRecord, input: unknown): Validation | PromiseLike<Validation> {
    if (!type.schema) return { value: input };
    const isXml = this.setup.format instanceof XmlFormat;
    const validation = (this.validators[type.position] ??= validatorOf(type.schema, type.plan, isXml))(input);
    if (this.waits || !isPromise(validation)) return validation;
    validation.then(undefined, () => undefined);
    throw new TypeError(
      `type ${quote(type.name)}: the schema is asynchronous (or, with zod, has thrown), and createParser cannot wait; use read`,
    );
  }

  private isTaken({ type }: FoundRecord, value: unknown): boolean {
    const key = type.key === undefined ? undefined : keyOf(linkField(value, type.key).value);
    return key !== undefined && this.setup.links.owner(type.name, key) !== undefined;
  }

  private *try(
    record: FoundRecord,
    index: number,
    input: unknown,
    validation: Validation | PromiseLike<Validation>,
  ): Steps {
    const review = new Review(this.setup, record, index);
    yield* this.conclude(record, review, yield* review.ofValue(input, validation), true);
  }

  private *conclude(
    record: FoundRecord,
    review: Review,
    { rulings, rejection, value }: Outcome,
    hasValue: boolean,
  ): Steps {
    const { policy, buffer, source } = this.setup;
    const { type, index } = review.record;
    const diagnostics = rulings.filter(({ severity }) => policy.delivers(severity)).map(({ diagnostic }) => diagnostic);
    const unheard = this.delivery.hearsOf(diagnostics) ? undefined : rejection;
    for (const ruling of rulings) {
      if (ruling === unheard) yield* this.delivery.diagnostic({ ...ruling.diagnostic, severity: 'fatal' });
      yield* this.announce(ruling);
    }
    let call: Call | undefined;
    if (rejection) {
      const text = detach(buffer.slice(record.start, record.end));
      call = this.delivery.rejected({
        kind: 'rejected',
        type,
        index,
        text,
        source,
        location: record.location,
        diagnostics,
      });
    } else {
      call = this.deliver(record, index, value);
    }
    if (call) yield* this.settle(call, record, index, hasValue);
  }

  private *announce({ diagnostic, severity }: Ruling): Steps {
    if (this.setup.policy.heeds(severity)) yield* this.delivery.diagnostic(diagnostic);
  }

  private settle(call: Call, record: FoundRecord, index: number, hasValue: boolean): Steps {
    let review: Review | undefined;
    return this.delivery.settle(call, (report) => {
      review ??= new Review(this.setup, record, index);
      return this.announce(review.report(report, hasValue));
    });
  }

  private deliver(record: FoundRecord, index: number, value: unknown): Call | undefined {
    const { type, name, ancestors, location } = record;
    const node: Node = {
      kind: 'node',
      type: type.name,
      value,
      index,
      name,
      ancestors,
      source: this.setup.source,
      location,
    };
    if (type.key !== undefined || type.references.length > 0) this.link(record, node);
    return this.delivery.node(node);
  }

  private link(record: FoundRecord, node: Node): void {
    const { links, source, policy } = this.setup;
    const { type } = record;
    const own = type.key === undefined ? undefined : keyOf(linkField(node.value, type.key).value);
    if (own !== undefined) links.claim(own, node);
    let review: Review | undefined;
    for (const [name, target] of type.references) {
      const { field, value: held } = linkField(node.value, name);
      const values: unknown[] = Array.isArray(held) ? held : [held];
      for (const [position, value] of values.entries()) {
        const key = keyOf(value);
        if (key === undefined || !links.needs(target, key)) continue;
        review ??= new Review(this.setup, record, node.index);
        const path = Array.isArray(held) ? [field, position] : [field];
        const location = review.locate(review.spot(path).start);
        links.keep({ target, key, value, path, record: review.record, source, location, policy });
      }
    }
  }
}
