import { checkPattern } from '../diagnostics/handler.js';
import type { Policy } from '../diagnostics/policy.js';
import { ReadError } from '../diagnostics/read-error.js';
import { isSeverity } from '../diagnostics/severity.js';
import { quote } from '../diagnostics/wording.js';
import type { Context, Diagnostic, Node, Progress, Rejected, Report, Severity, Summary, Visitor } from '../events.js';

/** Work that may have to wait: it yields each promise, and is given its result. The push parser never waits. */
export type Steps<Result = void> = Generator<PromiseLike<unknown>, Result, unknown>;

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && 'then' in value && typeof value.then === 'function';
}

/** Unwinds the read after `context.stop()`. */
export class Stop extends Error {}

/** The context of one callback. */
export class Call implements Context {
  /** What the callback returned. */
  result: unknown;
  reports: Report[] | undefined;
  stopped = false;
  expired = false;
  private readonly isForRecord: boolean;

  constructor(isForRecord: boolean) {
    this.isForRecord = isForRecord;
  }

  // Getters, so that a callback can take `{ stop, report }` apart, and one that does not pays for no closures.

  get stop(): () => void {
    return () => {
      this.check('stop');
      this.stopped = true;
    };
  }

  get report(): (report: Report) => void {
    return (report) => {
      this.check('report');
      if (!this.isForRecord) throw new TypeError('context.report needs a record: call it in node or rejected');
      checkReport(report);
      (this.reports ??= []).push(report);
    };
  }

  private check(method: string): void {
    if (this.expired) throw new TypeError(`context.${method} was called after its callback had ended`);
  }
}

function checkReport({ code, severity, message, path }: Report): void {
  if (typeof code !== 'string' || typeof message !== 'string' || !isSeverity(severity)) {
    throw new TypeError('a report needs a code, a severity and a message');
  }
  if (path !== undefined && !/^(?:\/|$)/.test(path)) {
    throw new TypeError(`the path of a report is a JSON Pointer, such as "/price", found ${quote(path)}`);
  }
  if (code.endsWith('/*')) throw new TypeError(`a report needs a code, and ${quote(code)} is a family`);
  checkPattern(code);
}

/** Calls the visitor, and keeps count of what it was told. */
export class Delivery {
  bytes = 0;
  nodes = 0;
  private readonly visitor: Visitor;
  private readonly policy: Policy;
  private readonly waits: boolean;
  private readonly counts: Record<Severity, number> = { verbose: 0, info: 0, warning: 0, error: 0, fatal: 0 };
  private rejections = 0;
  private stopped = false;
  /** Set by an abort. It is thrown in place of the next event. */
  private interruption: { readonly reason: unknown } | undefined;

  constructor(visitor: Visitor, policy: Policy, waits: boolean) {
    this.visitor = visitor;
    this.policy = policy;
    this.waits = waits;
  }

  get summary(): Summary {
    const counts = { ...this.counts };
    const ok = counts.error + counts.fatal + this.rejections === 0;
    return {
      kind: 'end',
      ok,
      nodes: this.nodes,
      rejected: this.rejections,
      counts,
      bytes: this.bytes,
      stopped: this.stopped,
    };
  }

  /** Whether any callback would learn of a rejection with these diagnostics. */
  hearsOf(diagnostics: readonly Diagnostic[]): boolean {
    return !!this.visitor.rejected || (!!this.visitor.diagnostic && diagnostics.length > 0);
  }

  interrupt(reason: unknown): void {
    this.interruption ??= { reason };
  }

  checkInterruption(): void {
    if (this.interruption) throw this.interruption.reason;
  }

  /** Gives the call only if there is more to it than calling: that is, almost never. Pass it to `settle` then. */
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

  /** Waits for a callback to end. `handleReport` then deals with each report that it made. */
  *settle(call: Call, handleReport?: (report: Report) => Steps): Steps {
    if (this.waits && isPromise(call.result)) yield call.result;
    call.expired = true;
    this.stopped ||= call.stopped;
    for (const report of call.reports ?? []) if (handleReport) yield* handleReport(report);
    if (this.stopped) throw new Stop();
  }

  /** Counts a judged diagnostic, and delivers it if its severity is wanted. A fatal one ends the read. */
  *diagnostic(judged: Diagnostic, options?: ErrorOptions): Steps {
    this.checkInterruption();
    const visitor = this.visitor;
    const isLastStraw = this.counts.error + 1 >= this.policy.maxErrors || !(visitor.diagnostic ?? visitor.rejected);
    const diagnostic = judged.severity === 'error' && isLastStraw ? { ...judged, severity: 'fatal' as const } : judged;
    this.counts[diagnostic.severity]++;
    const call = new Call(false);
    // What a callback reports just before it stops is counted, though no event may follow.
    if (!this.stopped && this.policy.delivers(diagnostic.severity))
      call.result = visitor.diagnostic?.(diagnostic, call);
    if (this.waits && isPromise(call.result)) yield call.result;
    call.expired = true;
    if (diagnostic.severity === 'fatal') throw new ReadError(diagnostic, this.summary, options);
    if (call.stopped) yield* this.settle(call);
  }

  *progress(totalBytes: number | undefined): Steps {
    this.checkInterruption();
    if (!this.visitor.progress) return;
    const { bytes, nodes } = this;
    const progress: Progress = { kind: 'progress', bytes, ...(totalBytes !== undefined && { totalBytes }), nodes };
    const call = new Call(false);
    call.result = this.visitor.progress(progress, call);
    yield* this.settle(call);
  }

  *end(): Steps<Summary> {
    this.checkInterruption();
    const summary = this.summary;
    const result = this.visitor.end?.(summary);
    if (this.waits && isPromise(result)) yield result;
    return summary;
  }
}
