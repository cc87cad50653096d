/** What the documents of one read share: the cursor's containers, the keys, and the two lanes. */
import type { Fault, Span } from '../../../diagnostics/fault.js';
import { isSpace } from '../../../input/strings.js';
import { isContinuation } from '../../../input/unicode.js';
import type { JsonTest } from '../../../model/selectors/jsonpath.js';
import { depthOf } from '../../cursor.js';
import { explainCut, type Cut } from '../../cuts.js';
import type { FormatSetup } from '../../format.js';
import type { Step } from '../../selection.js';
import { TapeWriter } from '../../tape-writer.js';
import { createFastLane, type JsonFastLane } from '../fast-lane/fast-lane.js';
import { createKeys } from '../json-tape.js';
import { ValueReader, type ReadValue } from '../tokens/careful-lane.js';
import { unclosed } from '../tokens/grammar.js';
import { Containers } from './containers.js';

const COMMA = 44;
/** How many bytes of a record past a limit are given as its text. */
const SHOWN = 1024;

export class Lanes {
  readonly containers: Containers;
  readonly fast: JsonFastLane | undefined;
  private readonly setup: FormatSetup;
  private readonly keys = createKeys();
  private readonly writer = new TapeWriter();

  constructor(setup: FormatSetup, format: 'json' | 'ndjson') {
    this.setup = setup;
    this.containers = new Containers(setup, format, this.keys);
    this.fast = createFastLane(setup, this.containers, this.keys, this.writer);
  }

  /** For a record whose end is known, or for a line. */
  readCarefully(start: number, end: number, isLine = false): ReadValue {
    const { buffer, limits, cursor } = this.setup;
    this.keys.renewIfFull();
    return new ValueReader(buffer, { start, end }, this.keys, this.writer, isLine).read(limits, depthOf(cursor));
  }

  /** For a record that is taken to end where the next starts. */
  readCutShort(start: number, cut: Cut): ReadValue {
    const { buffer } = this.setup;
    let end = cut.at;
    while (isSpace(buffer.byteAt(end - 1)) || buffer.byteAt(end - 1) === COMMA) end--;
    const { faults } = this.readCarefully(start, end);
    faults.push(explainCut(faults.pop() ?? unclosed('{', start), cut));
    return { start, end, tape: undefined, faults };
  }

  /** In NDJSON, a limit costs the rest of the line. `step` is set if that starts with a record. */
  rejectAtLimit(refusal: Fault, step: Step<JsonTest> | undefined, rest: Span): void {
    const { buffer, findings, cursor } = this.setup;
    const found: Fault = { ...refusal, severity: 'error', remark: 'reading goes on with the next line' };
    if (!step) return findings.report(found);
    const { start } = rest;
    let end = Math.min(rest.end, start + SHOWN);
    while (isContinuation(buffer.byteAt(end))) end--;
    const faults = [found.end <= end ? found : { ...found, start, end: start + 1 }];
    this.containers.addRecord(step, { start, end, tape: undefined, faults }, !cursor.level);
  }
}
