/** An error that a schema throws ends the read as it is. This is how the user learns where. */
import type { Diagnostic } from '../../events.js';
import { isContainer } from '../../model/pointer.js';

/** No schema runs out of stack for fewer levels. */
const DEEP = 100;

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

  /** Whether the schema has run out of stack for the depth of a value, rather than by a mistake of its own. */
  isOverflowFor(value: unknown): boolean {
    if (!(this.error instanceof Error) || !/call stack|too much recursion/i.test(this.error.message)) return false;
    let level = new Set([value]);
    for (let depth = 0; depth < DEEP && level.size > 0; depth++)
      level = new Set([...level].flatMap((part) => (isContainer(part) ? Object.values(part) : [])));
    return level.size > 0;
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
