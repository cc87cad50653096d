import { defaultSeverity, type Fault } from '../diagnostics/fault.js';
import { Policy } from '../diagnostics/policy.js';
import { isAtLeast } from '../diagnostics/severity.js';
import type { Model, Summary, Visitor } from '../events.js';
import type { Format } from '../formats/format.js';
import { NO_BYTES } from '../input/bytes.js';
import { Locator } from '../input/locator.js';
import { Binding, type Mention } from '../formats/binding.js';
import { typesOf, type RecordType } from '../model/model.js';
import { missingTypes, skippedPaths } from './unmatched-paths.js';
import { Delivery, type Steps } from './delivery.js';
import { diagnose, rule, type Ruling } from './judge/diagnose.js';
import { OpenLinks, ruleOnDangling, type Links } from './judge/links.js';
import { checkOptions, type ReadOptions } from '../api/options.js';
import { Records } from './judge/judge.js';
import { Scanner } from './scanner.js';

export interface ReadingSetup {
  /** The name of the source, unless the options give one. */
  readonly name?: string;
  /** Whether promises are waited for. */
  readonly waits: boolean;
  /** By default the read has its own. */
  readonly links?: Links;
  /** Stands in for the model's types. */
  readonly types?: readonly RecordType[];
}

function mentionOfUnknownFields(policy: Policy): Mention {
  const severity = policy.severity('model/unknown-field', 'info');
  return severity === 'off' || !policy.heeds(severity) ? 'never' : isAtLeast(severity, 'error') ? 'always' : 'once';
}

/** One read, from unpacked bytes to events. Every call in the library drives one of these. */
export class Reading {
  readonly scanner: Scanner;
  readonly delivery: Delivery;
  private readonly source: string;
  private readonly types: readonly RecordType[];
  private readonly policy: Policy;
  private readonly links: Links;
  private readonly waits: boolean;
  private records: Records | undefined;

  constructor(model: Model, visitor: Visitor, options: ReadOptions, setup: ReadingSetup) {
    checkOptions(model, options);
    this.source = options.name ?? setup.name ?? 'input';
    this.types = setup.types ?? typesOf(model);
    this.policy = new Policy(options);
    this.links = setup.links ?? new OpenLinks(false);
    this.waits = setup.waits;
    this.scanner = new Scanner(this.types, options, this.source, new Binding(mentionOfUnknownFields(this.policy)));
    this.delivery = new Delivery(visitor, this.policy, setup.waits);
  }

  /** Delivers all that some more bytes bring to light. */
  *write(bytes: Uint8Array, isText: boolean, last = false): Steps {
    const { scanner } = this;
    scanner.write(bytes, isText, last);
    for (let more = true; more; scanner.release()) {
      more = scanner.step();
      const { format } = scanner;
      for (const finding of scanner.findings.take()) {
        const steps = 'code' in finding ? this.report(finding) : format && this.recordsOf(format).process(finding);
        if (steps) yield* steps;
      }
    }
  }

  /** Delivers all that is left at the end of the input, but for `end`. */
  *close(): Steps {
    yield* this.write(NO_BYTES, false, true);
    const { format, formatName, findings } = this.scanner;
    if (format && formatName) {
      const survey = { format, formatName, outline: findings.outline };
      if (this.policy.heeds(this.policy.severity('model/skipped', 'verbose'))) {
        for (const found of skippedPaths(survey)) yield* this.report(found);
      }
      const counts = this.records?.counts ?? [];
      for (const found of missingTypes(this.types, counts, survey, this.links.isShared)) yield* this.report(found);
    }
    if (this.links instanceof OpenLinks && !this.links.isShared) yield* this.reportDangling(this.links);
  }

  *reportDangling(links: OpenLinks): Steps {
    for (const reference of links.dangling()) {
      const { diagnostic, severity } = ruleOnDangling(reference);
      if (reference.policy.heeds(severity)) yield* this.delivery.diagnostic(diagnostic);
    }
  }

  /** Delivers a fault outside the records. */
  *report(found: Fault, options?: ErrorOptions): Steps {
    const ruling = this.rule(found);
    if (ruling && this.policy.heeds(ruling.severity)) yield* this.delivery.diagnostic(ruling.diagnostic, options);
  }

  end(): Steps<Summary> {
    return this.delivery.end();
  }

  private rule(found: Fault): Ruling | undefined {
    const policy = this.policy;
    if (!policy.heeds(policy.severity(found.code, defaultSeverity(found)))) return undefined;
    const { findings } = this.scanner;
    const setting = {
      source: this.source,
      place: () => findings.placed(found).place,
      locate: (position: number) => findings.locator.locate(position),
    };
    return rule(diagnose(found, setting, policy), policy);
  }

  private recordsOf(format: Format): Records {
    if (this.records) return this.records;
    const { buffer } = this.scanner;
    const setup = {
      source: this.source,
      policy: this.policy,
      links: this.links,
      format,
      buffer,
      locator: new Locator(buffer),
    };
    return (this.records = new Records(setup, this.delivery, this.waits));
  }
}
