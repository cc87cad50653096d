import {
  byPosition,
  defaultSeverity,
  fault,
  isBeyondRepair,
  type Fault,
  type Place,
  type Span,
} from '../../diagnostics/fault.js';
import type { Policy } from '../../diagnostics/policy.js';
import { isAtLeast } from '../../diagnostics/severity.js';
import type { Diagnostic, Location, Report } from '../../events.js';
import type { Format, FoundRecord } from '../../formats/format.js';
import { excerpt } from '../../input/excerpt.js';
import type { Locator } from '../../input/locator.js';
import type { TextBuffer } from '../../input/text-buffer.js';
import { spotOf, type Spot, type Spots } from '../../formats/binding.js';
import { identityOf, issueFaults } from './schema-faults.js';
import { keyOf, linkField } from '../../model/keys.js';
import { parsePointer, replaceAt, toPointer, type Keys } from '../../model/pointer.js';
import type { Validation } from '../../model/validator.js';
import { isPromise, type Steps } from '../delivery.js';
import { diagnose, overrule, rule, type Ruling, type Setting } from './diagnose.js';
import type { Links } from './links.js';

/** What the reviews of one read share. */
export interface ReviewSetup {
  readonly source: string;
  readonly policy: Policy;
  readonly links: Links;
  readonly format: Format;
  readonly buffer: TextBuffer;
  readonly locator: Locator;
  readonly validate: (record: FoundRecord, input: unknown) => Validation | PromiseLike<Validation>;
}

export interface Outcome {
  /** In input order. */
  readonly rulings: readonly Ruling[];
  /** The first of them that rejects the record, if any does. */
  readonly rejection: Ruling | undefined;
  readonly value: unknown;
}

interface JudgedFault {
  readonly fault: Fault;
  readonly ruling: Ruling;
  readonly isReplaced: boolean;
}

/** Each replacement may bring new issues to light, but not for ever. */
const MOST_ROUNDS = 16;

function rejects({ fault: found, ruling: { severity }, isReplaced }: JudgedFault): boolean {
  return (isBeyondRepair(found) && !isReplaced) || (severity !== 'off' && isAtLeast(severity, 'error'));
}

/** All that a record needs only if something in it is to be blamed: places, diagnostics, handlers, a second validation. */
export class Review implements Setting {
  readonly source: string;
  readonly record: NonNullable<Diagnostic['record']>;
  private readonly setup: ReviewSetup;
  private readonly found: FoundRecord;
  private spots: Spots | undefined;
  private input: unknown;
  private readonly replaced = new Set<string>();

  constructor(setup: ReviewSetup, found: FoundRecord, index: number) {
    this.source = setup.source;
    this.record = { type: found.type.name, index };
    this.setup = setup;
    this.found = found;
    setup.locator.anchor(found.start, found.location);
  }

  readonly locate = (position: number): Location => this.setup.locator.locate(position);

  readonly place = (span: Span): Place => ({
    location: this.locate(span.start),
    ...excerpt(this.setup.buffer, span, this.found.end),
  });

  readonly spot = (keys: Keys): Spot => {
    this.spots ??= this.setup.format.spots(this.found);
    return spotOf(this.spots, keys, this.found);
  };

  /** For a record whose text is broken, so that it has no value. */
  ofBroken(): Outcome {
    return this.outcome(this.judge(this.found.faults, false), undefined);
  }

  /** For a record that has been bound to `input`, and validated once. */
  *ofValue(input: unknown, first: Validation | PromiseLike<Validation>): Steps<Outcome> {
    this.input = input;
    let validation = (isPromise(first) ? yield first : first) as Validation;
    let issues = this.faultsOf(validation);
    let judged = this.judge([...this.found.faults, ...issues], true);
    for (let round = 1, replaced = 0; replaced < this.replaced.size; round++) {
      replaced = this.replaced.size;
      const next = this.setup.validate(this.found, this.input);
      validation = (isPromise(next) ? yield next : next) as Validation;
      // A fault that is still there has been judged; one that the replacement has cured is dropped.
      const earlier = new Set(issues);
      issues = this.faultsOf(validation);
      const standing = new Set(issues.map(identityOf));
      judged = judged.filter((c) => c.isReplaced || !earlier.has(c.fault) || standing.has(identityOf(c.fault)));
      const known = new Map(judged.filter((c) => !c.isReplaced).map((c) => [identityOf(c.fault), c.fault]));
      const fresh = issues.filter((found) => !known.has(identityOf(found)));
      issues = issues.map((found) => known.get(identityOf(found)) ?? found);
      judged = [...judged, ...this.judge(fresh, round < MOST_ROUNDS)];
    }
    return this.outcome(judged, validation.issues ? undefined : validation.value);
  }

  /** The user's own diagnostic. */
  report({ code, severity, message, path, hint }: Report, hasValue: boolean): Ruling {
    const span = path !== undefined && hasValue ? this.spot(parsePointer(path)) : this.found;
    const { source, record } = this;
    const details = { ...(hint !== undefined && { hint }), record, ...(path !== undefined && { path }) };
    return rule(
      { kind: 'diagnostic', code, severity, message, source, ...this.place(span), ...details },
      this.setup.policy,
    );
  }

  private faultsOf(validation: Validation): Fault[] {
    const { type } = this.found;
    if (validation.issues) {
      const issues = validation.issues.length > 0 ? validation.issues : [{ message: 'the schema refuses it' }];
      return issueFaults(issues, type, this.input, this.spot);
    }
    if (type.key === undefined) return [];
    const { field, value } = linkField(validation.value, type.key);
    const key = keyOf(value);
    const owner = key === undefined ? undefined : this.setup.links.owner(type.name, key);
    if (!owner) return [];
    const { start, end } = this.spot([field]);
    const related = [
      { message: `the first ${type.name} with this key`, source: owner.source, location: owner.location },
    ];
    const found = fault('model/duplicate-key', { type: type.name, field, key: value }, start, end);
    return [{ ...found, path: [field], value, related }];
  }

  private judge(faults: readonly Fault[], mayReplace: boolean): JudgedFault[] {
    const { policy } = this.setup;
    const matters = (found: Fault): boolean =>
      isBeyondRepair(found) || policy.heeds(policy.severity(found.code, defaultSeverity(found)));
    const tried = new Set(this.replaced);
    return faults
      .filter(matters)
      .sort(byPosition)
      .map((found) => {
        const pointer = found.path && toPointer(found.path);
        const ruling = rule(diagnose(found, this, policy), policy, pointer === undefined || !tried.has(pointer));
        const { decision } = ruling;
        if (!mayReplace || !found.path || !('replace' in decision)) return { fault: found, ruling, isReplaced: false };
        this.input = replaceAt(this.input, found.path, decision.replace);
        this.replaced.add(toPointer(found.path));
        return { fault: found, ruling: overrule(ruling, decision.severity ?? 'warning'), isReplaced: true };
      });
  }

  private outcome(judged: JudgedFault[], value: unknown): Outcome {
    judged.sort((a, b) => byPosition(a.fault, b.fault));
    return { rulings: judged.map(({ ruling }) => ruling), rejection: judged.find(rejects)?.ruling, value };
  }
}
