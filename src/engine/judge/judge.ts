/** Gives each bound record a verdict, and each fault outside the records a ruling. It calls no visitor. */
import { byPosition, defaultSeverity, fault, isBeyondRepair, type Fault } from '../../diagnostics/fault.js';
import type { Ruling } from '../../diagnostics/policy.js';
import { isAtLeast } from '../../diagnostics/severity.js';
import { quote } from '../../diagnostics/wording.js';
import type { Location, Node, Report } from '../../events.js';
import type { FoundRecord } from '../../formats/findings.js';
import type { Format } from '../../formats/format.js';
import { stackFault } from '../../formats/limits.js';
import type { ByteBuffer } from '../../input/byte-buffer.js';
import type { Locator } from '../../input/locator.js';
import { keyOf, linkField, type Owner } from '../../model/keys.js';
import type { RecordType } from '../../model/model.js';
import { parsePointer, replaceAt, toPointer } from '../../model/pointer.js';
import { validatorOf, type Validate, type Validation } from '../../model/validator.js';
import type { Settings } from '../settings.js';
import { isPromise, waitFor, type Task } from '../task.js';
import { Blame } from './blame.js';
import { diagnose } from './diagnose.js';
import { linkNode } from './links.js';
import { Thrown } from './schema-error.js';
import { identityOf, issueFaults } from './schema-faults.js';

/** A value, or a rejection, with the diagnostics that come before it. */
export interface Verdict {
  /** In input order. */
  readonly rulings: readonly Ruling[];
  /** The first of them that rejects the record, if any does. */
  readonly rejection: Ruling | undefined;
  readonly value: unknown;
  /** Whether the record had a value for the schema to see, whose parts can be blamed. */
  readonly wasBound: boolean;
}

interface Ruled {
  readonly fault: Fault;
  readonly ruling: Ruling;
}

/** The value that the schema sees, and the pointers to the parts of it that handlers have replaced. */
interface Input {
  value: unknown;
  readonly replaced: Set<string>;
}

/** Each replacement may bring new issues to light, but not for ever. */
const MOST_ROUNDS = 16;
const NO_RULINGS: readonly Ruling[] = [];

function rejects({ fault: found, ruling: { severity, replacement } }: Ruled): boolean {
  return (isBeyondRepair(found) && !replacement) || (severity !== 'off' && isAtLeast(severity, 'error'));
}

function verdictOf(ruled: Ruled[], value: unknown, wasBound: boolean): Verdict {
  ruled.sort((a, b) => byPosition(a.fault, b.fault));
  return { rulings: ruled.map(({ ruling }) => ruling), rejection: ruled.find(rejects)?.ruling, value, wasBound };
}

export class Judge {
  private readonly settings: Settings;
  private readonly buffer: ByteBuffer;
  private readonly locator: Locator;
  private readonly validators: Validate[] = [];

  /** `locator` serves the faults outside the records. */
  constructor(settings: Settings, buffer: ByteBuffer, locator: Locator) {
    this.settings = settings;
    this.buffer = buffer;
    this.locator = locator;
  }

  /** `input` is undefined for a record that could not be bound. A clean record gets its verdict at once. */
  record(record: FoundRecord, format: Format, input: unknown): Verdict | Task<Verdict> {
    const { type, faults } = record;
    if (input === undefined)
      return verdictOf(this.rule(faults, this.blame(record, format), undefined), undefined, false);
    const validation = this.validate(type, format, input);
    if (validation instanceof Thrown) return this.thrown(record, format, validation, input);
    if (isPromise(validation) || validation.issues || faults.length > 0 || this.ownerOfKey(type, validation.value)) {
      return this.recordWithFaults(record, format, { value: input, replaced: new Set() }, validation);
    }
    return { rulings: NO_RULINGS, rejection: undefined, value: validation.value, wasBound: true };
  }

  /** For a fault outside the records, which has its place. Undefined if nobody would learn of it. */
  fault(found: Fault): Ruling | undefined {
    const { policy, source } = this.settings;
    if (!policy.isReported(policy.severity(found.code, defaultSeverity(found)))) return undefined;
    const locate = (position: number): Location => this.locator.locate(position);
    return policy.rule(
      diagnose(found, { source, locate, place: ({ start }) => ({ location: locate(start) }) }, policy),
    );
  }

  /** For the user's own diagnostics. Each is ruled on when it is asked for. */
  *reports(reports: readonly Report[], record: FoundRecord, format: Format, wasBound: boolean): Generator<Ruling> {
    const blame = this.blame(record, format);
    const paths = reports.flatMap(({ path }) => (path !== undefined && wasBound ? [parsePointer(path)] : []));
    const spots = blame.spots(paths).values();
    for (const { code, severity, message, path, hint } of reports) {
      const span = (path === undefined ? undefined : spots.next().value) ?? record;
      const details = {
        ...(hint !== undefined && { hint }),
        record: blame.record,
        ...(path !== undefined && { path }),
      };
      const { source } = blame;
      yield this.settings.policy.rule({
        kind: 'diagnostic',
        code,
        severity,
        message,
        source,
        ...blame.place(span),
        ...details,
      });
    }
  }

  /** Notes the key and the references of a node, for the records after it. */
  link(record: FoundRecord, format: Format, node: Node): void {
    linkNode(node, record.type, this.settings, () => this.blame(record, format));
  }

  private *recordWithFaults(
    record: FoundRecord,
    format: Format,
    input: Input,
    first: Validation | PromiseLike<Validation | Thrown>,
  ): Task<Verdict> {
    const { type } = record;
    const blame = this.blame(record, format);
    let validation = yield* waitFor(first);
    if (validation instanceof Thrown) return this.thrown(record, format, validation, input.value);
    let issues = this.faultsOf(record, validation, input.value, blame);
    let ruled = this.rule([...record.faults, ...issues], blame, input);
    for (let round = 1, replaced = 0; replaced < input.replaced.size; round++) {
      replaced = input.replaced.size;
      validation = yield* waitFor(this.validate(type, format, input.value));
      if (validation instanceof Thrown) return this.thrown(record, format, validation, input.value);
      // A fault that is still there has been ruled on; one that the replacement has cured is dropped.
      const earlier = new Set(issues);
      issues = this.faultsOf(record, validation, input.value, blame);
      const standing = new Set(issues.map(identityOf));
      ruled = ruled.filter(
        (one) => one.ruling.replacement ?? (!earlier.has(one.fault) || standing.has(identityOf(one.fault))),
      );
      const known = new Map(
        ruled.filter((one) => !one.ruling.replacement).map((one) => [identityOf(one.fault), one.fault]),
      );
      const fresh = issues.filter((found) => !known.has(identityOf(found)));
      issues = issues.map((found) => known.get(identityOf(found)) ?? found);
      ruled = [...ruled, ...this.rule(fresh, blame, input, round < MOST_ROUNDS)];
    }
    return verdictOf(ruled, validation.issues ? undefined : validation.value, true);
  }

  private thrown(record: FoundRecord, format: Format, thrown: Thrown, input: unknown): Verdict {
    const { type, start } = record;
    if (thrown.isOverflowFor(input)) {
      const faults = [stackFault(record, format.name)];
      return verdictOf(this.rule(faults, this.blame(record, format), undefined), undefined, false);
    }
    const found = fault('model/schema-threw', { type: type.name, reason: thrown.reason }, start, start + 1);
    const [{ ruling }] = this.rule([found], this.blame(record, format), undefined);
    thrown.noteRecord(ruling.diagnostic);
    return { rulings: [{ ...ruling, thrown }], rejection: undefined, value: undefined, wasBound: true };
  }

  private validate(
    type: RecordType,
    format: Format,
    input: unknown,
  ): Validation | Thrown | PromiseLike<Validation | Thrown> {
    if (!type.schema) return { value: input };
    const { waits, notation } = this.settings;
    const validate = (this.validators[type.position] ??= validatorOf(
      type.schema,
      type.plan,
      format.name === 'xml',
      notation,
      waits,
    ));
    let validation;
    try {
      validation = validate(input);
    } catch (error) {
      return new Thrown(error);
    }
    if (!isPromise(validation)) return validation;
    if (waits) return validation.then(undefined, (error) => new Thrown(error));
    validation.then(undefined, () => undefined);
    throw new TypeError(`type ${quote(type.name)}: the schema is asynchronous, and createParser cannot wait; use read`);
  }

  /** The earlier record with the same key, if there is one. */
  private ownerOfKey(type: RecordType, value: unknown): Owner | undefined {
    const key = type.key === undefined ? undefined : keyOf(linkField(value, type.key).value);
    return key === undefined ? undefined : this.settings.links.owner(type.name, key);
  }

  private faultsOf({ type, faults }: FoundRecord, validation: Validation, input: unknown, blame: Blame): Fault[] {
    if (validation.issues) {
      const issues = validation.issues.length > 0 ? validation.issues : [{ message: 'the schema refuses it' }];
      return issueFaults(issues, type, input, faults.length, blame.spots, this.settings.notation);
    }
    const owner = this.ownerOfKey(type, validation.value);
    if (!owner || type.key === undefined) return [];
    const { field, value } = linkField(validation.value, type.key);
    const [{ start, end }] = blame.spots([[field]]);
    const related = [
      { message: `the first ${type.name} with this key`, source: owner.source, location: owner.location },
    ];
    return [
      {
        ...fault('model/duplicate-key', { type: type.name, field, key: value }, start, end),
        path: [field],
        value,
        related,
      },
    ];
  }

  /** Puts what handlers give in the place of a part into `input`. They are asked about each part only in one round. */
  private rule(faults: readonly Fault[], blame: Blame, input: Input | undefined, mayReplace = true): Ruled[] {
    const { policy } = this.settings;
    const tried = new Set(input?.replaced);
    return faults
      .filter(
        (found) => isBeyondRepair(found) || policy.isReported(policy.severity(found.code, defaultSeverity(found))),
      )
      .sort(byPosition)
      .map((found) => {
        const { path } = found;
        const asksHandlers = !path || tried.size === 0 || !tried.has(toPointer(path));
        const ruling = policy.rule(diagnose(found, blame, policy), {
          asksHandlers,
          mayReplace: mayReplace && !!input && !!path,
        });
        if (input && path && ruling.replacement) {
          input.value = replaceAt(input.value, path, ruling.replacement.value);
          input.replaced.add(toPointer(path));
        }
        return { fault: found, ruling };
      });
  }

  private blame(record: FoundRecord, format: Format): Blame {
    return new Blame(this.settings.source, record, format, this.buffer);
  }
}
