/** The last step of a read: it calls the visitor, and keeps count of what that was told. */
import type { Policy, Ruling } from '../diagnostics/policy.js';
import { ReadError } from '../diagnostics/read-error.js';
import type { Checkpoint, Node, Progress, Rejected, Report, Severity, Summary, Visitor } from '../events.js';
import { Call } from './call.js';
import { isPromise, type Task } from './task.js';

/** Unwinds the read after `context.stop()`, or at `until`. */
export class Stop extends Error {}

export class Delivery {
  /** The size of the source, if it is known, and how many bytes at its start were left out. */
  totalBytes: number | undefined = undefined;
  skippedBytes = 0;
  private bytes = 0;
  private nodes = 0;
  private rejections = 0;
  private readonly counts: Record<Severity, number> = { verbose: 0, info: 0, warning: 0, error: 0, fatal: 0 };
  private stopped = false;
  /** Set by an abort. It is thrown in place of the next event. */
  private interruption: { readonly reason: unknown } | undefined = undefined;
  private readonly visitor: Visitor;
  private readonly policy: Policy;
  private readonly waits: boolean;

  constructor(visitor: Visitor, policy: Policy, waits: boolean) {
    this.visitor = visitor;
    this.policy = policy;
    this.waits = waits;
  }

  get summary(): Summary {
    const { nodes, rejections: rejected, bytes, stopped } = this;
    const counts = { ...this.counts };
    return { kind: 'end', ok: counts.error + counts.fatal + rejected === 0, nodes, rejected, counts, bytes, stopped };
  }

  /** The source's own bytes, before they are unpacked. */
  countBytes(length: number): void {
    this.bytes += length;
  }

  interrupt(reason: unknown): void {
    this.interruption ??= { reason };
  }

  checkInterruption(): void {
    if (this.interruption) throw this.interruption.reason;
  }

  /** Gives the call only if there is more to it than calling: that is, almost never. Pass it to `finish` then. */
  node(node: Node): Call | undefined {
    this.checkInterruption();
    this.nodes++;
    const call = new Call(true);
    call.result = this.visitor.node?.(node, call);
    if (call.reports || call.stopped || isPromise(call.result)) return call;
    call.expired = true;
    return undefined;
  }

  rejected(record: Rejected): Call {
    this.checkInterruption();
    this.rejections++;
    const call = new Call(true);
    call.result = this.visitor.rejected?.(record, call);
    return call;
  }

  /** Waits for a callback to end, and gives the reports that it made. Call `checkStop` when they are delivered. */
  *finish(call: Call): Task<readonly Report[]> {
    if (this.waits && isPromise(call.result)) yield call.result;
    call.expired = true;
    this.stopped ||= call.stopped;
    return call.reports ?? [];
  }

  checkStop(): void {
    if (this.stopped) throw new Stop();
  }

  /** The diagnostics of a record. `rejection` is the first of them that rejects it, if any does. */
  *diagnostics(rulings: readonly Ruling[], rejection?: Ruling): Task {
    const { visitor, policy } = this;
    const isHeard =
      !!visitor.rejected || (!!visitor.diagnostic && rulings.some(({ severity }) => policy.delivers(severity)));
    for (const ruling of rulings) yield* this.diagnostic(ruling, ruling === rejection && !isHeard);
  }

  /** Counts a diagnostic, and delivers it if its severity is wanted. A fatal one ends the read. */
  *diagnostic(ruling: Ruling, isLossUnheard = false, options?: ErrorOptions): Task {
    const { visitor, policy } = this;
    const isHeard = !!(visitor.diagnostic ?? visitor.rejected);
    const { diagnostic, severity } = policy.escalate(ruling, { errors: this.counts.error, isHeard, isLossUnheard });
    if (!policy.isReported(severity)) return;
    this.checkInterruption();
    this.counts[diagnostic.severity]++;
    const call = new Call(false);
    // What a callback reports just before it stops is counted, though no event may follow.
    if (!this.stopped && policy.delivers(severity)) call.result = visitor.diagnostic?.(diagnostic, call);
    if (this.waits && isPromise(call.result)) yield call.result;
    call.expired = true;
    if (severity === 'fatal')
      throw ruling.thrown ? ruling.thrown.error : new ReadError(diagnostic, this.summary, options);
    if (!call.stopped) return;
    this.stopped = true;
    this.checkStop();
  }

  *progress(source: string, offset: number, checkpoint?: Checkpoint): Task {
    this.checkInterruption();
    if (!this.visitor.progress) return;
    const { totalBytes, nodes } = this;
    const bytes = this.skippedBytes + this.bytes;
    const total = totalBytes !== undefined && { totalBytes };
    const progress: Progress = {
      kind: 'progress',
      source,
      offset,
      bytes,
      ...total,
      nodes,
      ...(checkpoint && { checkpoint }),
    };
    const call = new Call(false);
    call.result = this.visitor.progress(progress, call);
    yield* this.finish(call);
    this.checkStop();
  }

  *end(): Task<Summary> {
    this.checkInterruption();
    const summary = this.summary;
    const result = this.visitor.end?.(summary);
    if (this.waits && isPromise(result)) yield result;
    return summary;
  }
}
