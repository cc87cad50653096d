/** What a visitor's callback can do to the read. */
import { checkPattern } from '../diagnostics/handler.js';
import { isSeverity } from '../diagnostics/severity.js';
import { quote } from '../diagnostics/wording.js';
import type { Context, Report } from '../events.js';

/** The context of one callback. */
export class Call implements Context {
  /** What the callback returned. */
  result: unknown = undefined;
  reports: Report[] | undefined = undefined;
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
