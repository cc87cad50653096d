/** The JSON kernel, as its host sees it. */
import { Kernel, type KernelClient, type KernelExports } from '../../kernel/kernel.js';
import { MOST_FRAMES, MOST_NAMES } from '../../kernel/memory-map.js';
import { shared } from '../../kernel/shared-kernel.js';
import type { Limits } from '../../limits.js';
import { NAME_SHIFT } from '../../token.js';
import type { KeyTable } from '../json-tape.js';
import { stringValue } from '../tokens/grammar.js';
import type { Bracket } from '../tokens/lexer.js';
import { BINARY } from './binary.generated.js';
import { MOST_OUTER } from './expectations.js';

/** `assembly/index.ts` describes these. */
interface JsonExports extends KernelExports {
  readonly scan: (length: number, first: number, outer: number, arrays: number, room: number) => number;
  readonly scanLines: (length: number, room: number) => number;
}

export type JsonKernel = Kernel<JsonExports, KernelClient>;

export const jsonKernel = shared<JsonKernel>(() => new Kernel(BINARY, () => ({})));

/** Numbers keys for the kernel, which gives them as they were written. */
export function keyClient(names: KeyTable): KernelClient {
  function headOf(written: string): number {
    try {
      const number = names.numberOf(written.includes('\\') ? stringValue(`"${written}"`) : written);
      return number < MOST_NAMES ? number << NAME_SHIFT : 0;
    } catch {
      // It has a faulty escape.
      return 0;
    }
  }
  return { names, headOf };
}

/** The innermost of the open brackets, as the kernel takes them: their count, and a bit for each array. */
export function packBrackets(outermostFirst: readonly Bracket[]): [outer: number, arrays: number] {
  const inner = outermostFirst.slice(-MOST_OUTER);
  return [inner.length, inner.reduce((bits, bracket) => (bits << 1) | Number(bracket === '['), 0)];
}

/** How many more levels may be opened. */
export function roomFor(limits: Limits, depth: number): number {
  return Math.min(limits.depth - depth, MOST_FRAMES);
}
