/** One read, from unpacked bytes to events. Each record moves one way through it: found, bound, judged, delivered. */
import type { Jump } from '../checkpoint/seek.js';
import { recallsKeys } from '../checkpoint/stretch.js';
import { defaultSeverity, isBeyondRepair, type Fault } from '../diagnostics/fault.js';
import type { Ruling } from '../diagnostics/policy.js';
import type { Checkpoint, Diagnostic, Node, Rejected, Summary, Visitor } from '../events.js';
import type { Cursor } from '../formats/cursor.js';
import type { Finding, FoundRecord, Milestone } from '../formats/findings.js';
import type { Format } from '../formats/format.js';
import { stackFault } from '../formats/limits.js';
import { NO_BYTES } from '../input/bytes.js';
import type { Call } from './call.js';
import { Delivery, Stop } from './delivery.js';
import { Judge, type Verdict } from './judge/judge.js';
import { ruleOnDangling, type Reference } from './judge/links.js';
import { Scanner, type ChunkKind } from './scanner.js';
import { withSelectorAdvice } from './selector-advice.js';
import type { Settings } from './settings.js';
import type { Task } from './task.js';
import { unmatchedOuter } from './unmatched-outer.js';
import { missingTypes, skippedPaths } from './unmatched-paths.js';

export class Reading {
  readonly delivery: Delivery;
  readonly settings: Settings;
  private readonly scanner: Scanner;
  private readonly judge: Judge;
  /** Those of the last step, and how many of them have been taken. */
  private findings: readonly Finding[] = [];
  private taken = 0;
  /** Whether only milestones and a fatal fault are delivered: in a skim, and while keys are recalled before `from`. */
  private isSilent: boolean;

  constructor(visitor: Visitor, settings: Settings) {
    this.settings = settings;
    this.isSilent = settings.skims || recallsKeys(settings);
    this.scanner = new Scanner(settings);
    this.judge = new Judge(settings, this.scanner.buffer, this.scanner.findings.locator);
    this.delivery = new Delivery(visitor, settings.policy, settings.waits);
  }

  get cursor(): Cursor {
    return this.scanner.cursor;
  }

  /** For a source whose start is left out. */
  jump(jump: Jump): void {
    this.scanner.jump(jump);
    this.delivery.skippedBytes = jump.position;
  }

  /** Delivers all that some more bytes bring to light. */
  *write(bytes: Uint8Array, kind: ChunkKind, last = false): Task {
    const { scanner } = this;
    scanner.write(bytes, kind, last);
    for (let more = true; more; scanner.release()) {
      more = scanner.step();
      yield* this.deliverFound();
    }
  }

  /** Delivers all that is left at the end of the input, but for `end`. */
  *close(): Task {
    const { types, policy, links } = this.settings;
    yield* this.write(NO_BYTES, 'bytes', true);
    const { binding, format, cursor, stretch } = this.scanner;
    if (stretch.shortfall) yield* this.report(stretch.shortfall);
    if (format) {
      const skipped = policy.isReported(policy.severity('model/skipped', 'verbose'))
        ? skippedPaths(cursor, format)
        : [];
      // What the records before a checkpoint got is not known.
      const unmatched = this.settings.from ? [] : unmatchedOuter(types, binding, cursor.outline, format);
      for (const found of [...skipped, ...unmatched, ...missingTypes(types, cursor, format, links.isShared)])
        yield* this.report(found);
    }
    if (!links.isShared) yield* this.reportDangling(links.dangling());
  }

  /** Delivers the fatal fault of a source that has failed, or cannot be unpacked. */
  *fail(found: Fault, options?: ErrorOptions): Task {
    this.scanner.findings.giveUp();
    yield* this.deliverFound();
    yield* this.report(this.scanner.atEnd(found), options);
  }

  *reportDangling(references: readonly Reference[]): Task {
    for (const reference of references) {
      const ruling = ruleOnDangling(reference);
      if (reference.policy.isReported(ruling.severity)) yield* this.delivery.diagnostic(ruling);
    }
  }

  progress(checkpoint?: Checkpoint): Task {
    return this.delivery.progress(this.settings.source, this.scanner.buffer.end, checkpoint);
  }

  end(): Task<Summary> {
    return this.delivery.end();
  }

  private *deliverFound(): Task {
    this.findings = this.scanner.findings.take();
    this.taken = 0;
    for (let task; (task = this.deliverFindings());) yield* task;
    this.findings = [];
  }

  /** Goes on until a finding needs more than a call that returns at once, and gives the rest of the work on that. */
  private deliverFindings(): Task | undefined {
    const { findings } = this;
    while (this.taken < findings.length) {
      const finding = findings[this.taken++];
      if (finding.kind === 'fault') return this.report(finding.fault);
      const task =
        finding.kind !== 'record'
          ? this.pass(finding)
          : this.isSilent
            ? this.recall(finding)
            : this.deliverRecord(finding);
      if (task) return task;
    }
    return undefined;
  }

  private pass(milestone: Milestone): Task | undefined {
    if (milestone.kind === 'checkpoint') return this.progress(milestone.checkpoint);
    if (milestone.kind === 'until') throw new Stop();
    this.isSilent = this.settings.skims;
    return undefined;
  }

  /** Notes the key and the references of a record that an earlier read has delivered. */
  private recall(record: FoundRecord): Task | undefined {
    if (this.settings.skims || !hasLinks(record)) return undefined;
    const format = this.scanner.format as Format;
    return this.linkUnlessRejected(record, format, this.judge.record(record, format, bind(record, format)));
  }

  private *linkUnlessRejected(record: FoundRecord, format: Format, pending: Verdict | Task<Verdict>): Task {
    const { rulings, rejection, value } = 'rulings' in pending ? pending : yield* pending;
    if (rulings.at(0)?.thrown) yield* this.delivery.diagnostic(rulings[0]);
    if (!rejection) this.judge.link(record, format, this.nodeOf(record, value));
  }

  private deliverRecord(record: FoundRecord): Task | undefined {
    // Only a format finds records.
    const format = this.scanner.format as Format;
    const verdict = this.judge.record(record, format, bind(record, format));
    if (!('rulings' in verdict) || verdict.rulings.length > 0) return this.deliverWithFaults(record, format, verdict);
    const call = this.deliverNode(record, format, verdict.value);
    return call && this.finishCall(call, record, format, true);
  }

  private *deliverWithFaults(record: FoundRecord, format: Format, pending: Verdict | Task<Verdict>): Task {
    const { rulings, rejection, value, wasBound } = 'rulings' in pending ? pending : yield* pending;
    const { policy } = this.settings;
    yield* this.delivery.diagnostics(rulings, rejection);
    const diagnostics = rulings.filter(({ severity }) => policy.delivers(severity)).map(({ diagnostic }) => diagnostic);
    const call = rejection
      ? this.delivery.rejected(this.rejectedOf(record, rejection, diagnostics))
      : this.deliverNode(record, format, value);
    if (call) yield* this.finishCall(call, record, format, wasBound);
  }

  private deliverNode(record: FoundRecord, format: Format, value: unknown): Call | undefined {
    const node = this.nodeOf(record, value);
    if (hasLinks(record)) this.judge.link(record, format, node);
    return this.delivery.node(node);
  }

  private nodeOf({ type, index, name, ancestors, location }: FoundRecord, value: unknown): Node {
    return { kind: 'node', type: type.name, value, index, name, ancestors, source: this.settings.source, location };
  }

  private rejectedOf(record: FoundRecord, { diagnostic }: Ruling, diagnostics: readonly Diagnostic[]): Rejected {
    const { type, index, ancestors, start, end, location, kept } = record;
    const label = diagnostic.record?.label;
    return {
      kind: 'rejected',
      type: type.name,
      index,
      ...(label !== undefined && { label }),
      text: (kept?.buffer ?? this.scanner.buffer).text(start, end),
      ancestors,
      source: this.settings.source,
      location,
      diagnostics,
    };
  }

  private *finishCall(call: Call, record: FoundRecord, format: Format, wasBound: boolean): Task {
    const reports = yield* this.delivery.finish(call);
    if (reports.length > 0) {
      for (const ruling of this.judge.reports(reports, record, format, wasBound))
        yield* this.delivery.diagnostic(ruling);
    }
    this.delivery.checkStop();
  }

  /** Delivers a fault outside the records. */
  private *report(found: Fault, options?: ErrorOptions): Task {
    if (this.isSilent && defaultSeverity(found) !== 'fatal') return;
    const ruling = this.judge.fault(withSelectorAdvice(found, this.scanner, this.settings));
    if (ruling) yield* this.delivery.diagnostic(ruling, false, options);
  }
}

function hasLinks({ type }: FoundRecord): boolean {
  return type.key !== undefined || type.references.length > 0;
}

/** Gives undefined for a record that cannot be bound. */
function bind(record: FoundRecord, format: Format): unknown {
  const { faults } = record;
  if (faults.length > 0 && faults.some(isBeyondRepair)) return undefined;
  try {
    return format.bind(record);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    faults.push(stackFault(record, format.name));
    return undefined;
  }
}
