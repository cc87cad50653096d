/** A place in the records of a table, and what is reported when a value there cannot be written as it is. */
import { describe } from '../../diagnostics/wording.js';
import type { Context, Node } from '../../events.js';
import { detach } from '../../input/strings.js';
import { fieldName, isContainer, type Keys, toPointer } from '../../model/pointer.js';
import { stringifier } from '../../report/stringify.js';
import { OUTPUT_CODES, type OutputCode } from '../codes.js';

/** Keys may be data. Past so many, one is reported each time. */
const MOST_KEYS = 10_000;

/** The record that is being written. */
export interface Current {
  node?: Node;
  context?: Context;
}

/** The first part of a value that `JSON.stringify` drops or changes. */
function lostInJson(value: unknown): string | undefined {
  const parts = new Set([value]);
  for (const part of parts) {
    if (part instanceof Map || part instanceof Set) return `a ${part.constructor.name}`;
    if (typeof part === 'function' || typeof part === 'symbol') return `a ${typeof part}`;
    if (typeof part === 'number' && !Number.isFinite(part)) return String(part);
    if (isContainer(part) && !('toJSON' in part)) for (const member of Object.values(part)) parts.add(member);
  }
  return undefined;
}

export class Place {
  /** In a list, its writer keeps this at the index of the item in hand. */
  key: string | number;
  private readonly current: Current;
  private readonly outer: Place | undefined;
  private keysReported: Set<string> | undefined = undefined;
  private wasInexact = false;
  private readonly stringify = stringifier();

  constructor(current: Current, outer?: Place, key: string | number = '') {
    this.current = current;
    this.outer = outer;
    this.key = key;
  }

  inner(key: string | number): Place {
    return new Place(this.current, this, key);
  }

  /** Once for each key. */
  reportNoColumn(key: string): void {
    const reported = (this.keysReported ??= new Set());
    if (reported.has(key)) return;
    if (reported.size < MOST_KEYS) reported.add(detach(key));
    const problem = 'has no column, so it is left out of every row';
    this.inner(key).report('output/no-column', problem, 'add it to the schema, or write NDJSON');
  }

  /** Each time. `wanted` is what the column takes, such as "a number". */
  reportMisfit(wanted: string, found: unknown): void {
    const problem = `is written as null, as its column takes ${wanted}, found ${describe(found)}`;
    this.report('output/misfit', problem, 'give it another type in the schema, or write NDJSON');
  }

  /** Once. */
  reportInexact(problem: string, hint: string): void {
    if (!this.wasInexact) this.report('output/inexact', problem, hint);
    this.wasInexact = true;
  }

  /** For text that is to be UTF-8. */
  checkText(text: string): void {
    if (text.isWellFormed()) return;
    this.reportInexact('has half a surrogate pair, which is written as U+FFFD', 'mend the text, or write NDJSON');
  }

  jsonOf(value: unknown): string {
    const text = this.stringify(value);
    const lost = !this.wasInexact && /null|\{\}/.test(text) && lostInJson(value);
    if (lost) this.reportInexact(`is written as JSON, which cannot hold ${lost}`, 'convert it in the schema');
    return text;
  }

  private keys(): Keys {
    return this.outer ? [...this.outer.keys(), this.key] : [];
  }

  private report(code: OutputCode, problem: string, hint: string): void {
    const { node, context } = this.current;
    const keys = this.keys();
    const message = `${fieldName(keys, node?.type ?? '')} ${problem}`;
    context?.report({ code, severity: OUTPUT_CODES[code].severity, message, hint, path: toPointer(keys) });
  }
}
