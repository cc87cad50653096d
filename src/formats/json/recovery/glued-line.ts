/** A writer that dies in the middle of a line leaves it for the next event to be appended to. */
import type { Span } from '../../../diagnostics/fault.js';
import type { ByteBuffer } from '../../../input/byte-buffer.js';
import type { Pausable } from '../../format.js';
import type { ReadValue } from '../tokens/careful-lane.js';
import type { Sample } from './likeness.js';
import { Search } from './search.js';
import { skimAt } from './skim.js';
import { suggestsLostText } from './suspects.js';

const OPEN = 123;

function* search(buffer: ByteBuffer, { start, end }: Span, sample: Sample | undefined): Pausable<number | undefined> {
  const text = { buffer, end: () => end };
  const { outcome, end: reached, marks: own } = yield* skimAt(text, start, Infinity);
  const faultAt = outcome === 'fault' ? reached : Infinity;
  const quarry = {
    path: [],
    depth: 0,
    opener: OPEN,
    sample: sample?.marks,
    own,
    faultAt,
    isStream: true,
    unlike: 'never',
  } as const;
  return (yield* new Search(text, quarry).find(start + 1, end))?.at;
}

/** For a line that is broken: the start of a whole record at its end, if it has one. */
export function findGluedRecord(buffer: ByteBuffer, line: ReadValue, sample: Sample | undefined): number | undefined {
  if (!suggestsLostText(buffer, line)) return undefined;
  const written = buffer.text(line.start, line.end);
  const key = sample?.marks.at(0) ?? /"[^"]*"/.exec(written)?.[0];
  if (!written.startsWith('{') || key === undefined || !written.includes(key, 2)) return undefined;
  // All of the line is at hand, so the search does not pause.
  return search(buffer, line, sample).next().value ?? undefined;
}
