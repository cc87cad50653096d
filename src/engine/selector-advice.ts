/** Adds the selector to use to the faults that a better one would mend. */
import type { Fault } from '../diagnostics/fault.js';
import { DEFAULT_LIMITS } from '../formats/limits.js';
import { descendantsOf, ITEMS, pathOf, repeats, type Outline, type OutlineKey } from '../formats/outline.js';
import type { Format } from '../formats/format.js';
import { Scanner } from './scanner.js';
import type { Settings } from './settings.js';

/** So many bytes of a record are looked at for what repeats in it. */
const LOOK = 2 ** 20;

/** The paths in the head of the record at `start`. It is read as an input of its own, whose faults do not matter. */
function outlineAt(start: number, { buffer }: Scanner, format: Format, settings: Settings): Outline {
  const end = buffer.boundary(Math.min(buffer.end, start + Math.min(LOOK, settings.limits.recordSize)));
  const survey = new Scanner({
    ...settings,
    types: [],
    format: format.name === 'xml' ? 'xml' : 'json',
    limits: DEFAULT_LIMITS,
    from: undefined,
    until: undefined,
    checkpointEvery: Infinity,
  });
  survey.write(buffer.view(start, end).slice(), 'text', true);
  while (survey.step()) survey.findings.take();
  return survey.cursor.outline;
}

function isOutermostRepeat(path: Outline): boolean {
  for (let { parent } = path; parent; parent = parent.parent) if (repeats(parent)) return false;
  return repeats(path);
}

/** For a record that is too large: the selector of what repeats most in it. */
function selectorInside(start: number, scanner: Scanner, format: Format, settings: Settings): string | undefined {
  const { level } = scanner.cursor;
  if (!'<{['.includes(String.fromCharCode(scanner.buffer.byteAt(start))) || (level && !level.outline)) return undefined;
  const candidates = descendantsOf(outlineAt(start, scanner, format, settings)).filter(isOutermostRepeat);
  const best = candidates.sort((a, b) => b.count - a.count).at(0);
  if (!best) return undefined;
  const [own, ...inside] = pathOf(best);
  const around = level?.outline ? pathOf(level.outline) : [];
  // What the record is called in its JSON holder was not read with it.
  const key: OutlineKey = format.name === 'xml' || !level ? own : ITEMS;
  return format.selector([...around, key, ...inside]);
}

/** The default selection takes each root for a holder of records. */
function selectorOfRoots({ cursor }: Scanner, format: Format, { types }: Settings): string | undefined {
  const [root] = cursor.outline.children.keys();
  return types.at(0)?.xml?.isDefault && root !== undefined ? format.selector([root]) : undefined;
}

/** For a fault outside the records, while the bytes at it are in the buffer. */
export function withSelectorAdvice(found: Fault, scanner: Scanner, settings: Settings): Fault {
  const { format } = scanner;
  let selector: string | undefined;
  if (format && found.code === 'limit/record-size') selector = selectorInside(found.start, scanner, format, settings);
  if (format && found.code === 'xml/multiple-roots') selector = selectorOfRoots(scanner, format, settings);
  return selector === undefined ? found : { ...found, parameters: { ...found.parameters, selector } };
}
