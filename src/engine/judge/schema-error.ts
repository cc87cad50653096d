/** An error that a schema throws ends the read as it is. This is how the user learns where. */
import type { Diagnostic } from '../../events.js';

/** Stands in for the result of a schema that has thrown. */
export class Thrown {
  readonly error: unknown;

  constructor(error: unknown) {
    this.error = error;
  }

  get reason(): string {
    const { error } = this;
    if (error instanceof Error) return error.message;
    return typeof error === 'object' && error !== null ? 'an object that is no Error' : String(error);
  }

  /** Ends the stack with the record, for those who hear no diagnostic. The error may have ended a read before. */
  noteRecord({ source, location, record }: Diagnostic): void {
    const { error } = this;
    if (!(error instanceof Error) || typeof error.stack !== 'string' || !record) return;
    const place = `${record.type} ${record.index + 1} (${source}:${location.line}:${location.column})`;
    // It may be frozen.
    Reflect.set(error, 'stack', `${error.stack.replace(/\n {4}at reading .*$/, '')}\n    at reading ${place}`);
  }
}
