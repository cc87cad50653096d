/**
 * The way of nearly all records: they follow a clean one at their level and are selected alike, so all that was asked about
 * that one holds for them. The kernel lists and locates them.
 */
import type { Location } from '../../events.js';
import type { Findings, FoundRecord, Siblings } from '../findings.js';
import { after } from '../tape.js';
import { OFFSET } from '../token.js';
import type { Kernel, KernelClient, KernelExports } from './kernel.js';
import { INPUT_BYTES, LONGEST_RUN, ROW, ROW_END, ROW_LINES, ROW_START, ROW_TEXT, ROW_TEXT_END } from './memory-map.js';
import { ROW_TOKEN, ROW_UNITS, RUN } from './memory-map.js';

type AnyKernel = Kernel<KernelExports, KernelClient>;

/** What a format knows of the records that may follow one. */
export interface Run {
  readonly siblings: Siblings;
  readonly tokens: Int32Array;
  /** The bits of a token's head that they share with it. */
  readonly mask: number;
  /** That of the first of them. A number counts on. */
  name: string | number;
  /** Gives undefined for one that is not alike after all. A skim gives no text. */
  tapeOf(token: number, text: string, textStart: number): unknown;
}

/** Adds the records that follow the one at a token, and gives the token of the last. */
export function takeRun(kernel: AnyKernel, findings: Findings, run: Run, first: number): number {
  const { tokens, siblings } = run;
  const until = Math.min(findings.nextCopy - kernel.start, INPUT_BYTES + 1);
  for (let last = first; ;) {
    const next = after(tokens, last);
    const listed = next < tokens.length ? kernel.exports.listRun(next, tokens[first], run.mask, until) : 0;
    if (listed === 0) return last;
    const location = findings.locator.locate(kernel.start + tokens[next + OFFSET]);
    const records = recordsOf(kernel, findings, run, listed, location, findings.countOf(siblings.type));
    if (records.length === 0) return last;
    findings.addSiblings(siblings, records);
    last = kernel.words[(RUN >> 2) + (records.length - 1) * ROW + ROW_TOKEN];
    if (records.length < LONGEST_RUN) return last;
  }
}

/** It calls as little as it can: V8 would compile each function by itself, and then again as a part of this. */
function recordsOf(
  { words, start: origin, decodeText }: AnyKernel,
  { skims, limits }: Findings,
  run: Run,
  listed: number,
  { line, column }: Location,
  firstIndex: number,
): FoundRecord[] {
  const { type, ancestors, outer } = run.siblings;
  const records: FoundRecord[] = [];
  for (let row = RUN >> 2; records.length < listed; row += ROW) {
    const start = origin + words[row + ROW_START];
    const end = origin + words[row + ROW_END];
    const textStart = words[row + ROW_TEXT];
    const text = skims ? '' : decodeText(2 * textStart, 2 * words[row + ROW_TEXT_END]);
    const content = run.tapeOf(words[row + ROW_TOKEN], text, textStart);
    if (!content || end - start > limits.recordSize) break;
    line += words[row + ROW_LINES];
    column = (words[row + ROW_LINES] > 0 ? 1 : column) + words[row + ROW_UNITS];
    records.push({
      kind: 'record',
      type,
      index: firstIndex + records.length,
      name: typeof run.name === 'number' ? run.name++ : run.name,
      ancestors,
      start,
      end,
      location: { line, column, offset: start },
      faults: [],
      content,
      outer,
      kept: undefined,
    });
  }
  return records;
}
