/** How the failure of a source becomes the fatal fault of its read. */
import { CATALOGUE, type Code, type MessageParameters } from '../diagnostics/catalogue/index.js';
import type { Entry } from '../diagnostics/catalogue/entry.js';
import { fault, type Fault } from '../diagnostics/fault.js';

/** It is registered, as the command has its own copy of this module. */
const FAULT = Symbol.for('millrace.fault');

/** What a source throws for a fault with a code of its own. Any other error is `input/io`. */
export function errorOf(found: Fault): Error {
  // The cast forgets which parameters go with which code: `fault` has checked that.
  const message = (CATALOGUE[found.code] as Entry<object>).message(found.parameters);
  return Object.defineProperty(new Error(message), FAULT, { value: found });
}

export function sourceError<C extends Code>(code: C, parameters: MessageParameters<C>): Error {
  return errorOf(fault(code, parameters, 0, 0));
}

export function messageOf(cause: unknown): string {
  return cause instanceof Error ? cause.message : String(cause);
}

export function faultOf(cause: unknown): Fault {
  const own = (cause as { [FAULT]?: Fault } | undefined)?.[FAULT];
  // Node puts a code before its words, and the call and the path behind them.
  return own ?? fault('input/io', { reason: messageOf(cause).replace(/^E[A-Z]+: (.*?), \w+(?: '.*')?$/s, '$1') }, 0, 0);
}
