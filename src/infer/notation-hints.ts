/** Notices the columns that are strings only for want of a notation, and gives the flags that would read them. */
import { asFlags } from '../model/notation/advice.js';
import { LOOK_KINDS } from './looks.js';
import type { Shape } from './shape.js';

const BESIDE_NUMBERS = ['integer', 'number', 'integer-text', 'number-text', 'either-point'];

function hintFor({ scalars }: Shape): string | undefined {
  const kinds = [...scalars].filter((kind) => kind !== 'blank' && kind !== 'null');
  const looks = LOOK_KINDS.filter((look) => scalars.has(look));
  if (looks.every((look) => look === 'either-point')) return undefined;
  if (kinds.every((kind) => kind.startsWith('dd.')))
    return `dates (infer and read them with ${asFlags({ date: looks })})`;
  if (!kinds.every((kind) => kind.endsWith('-comma') || BESIDE_NUMBERS.includes(kind))) return undefined;
  const isGrouped = scalars.has('grouped-comma') || scalars.has('either-point') || scalars.has('number');
  const flags = asFlags({ decimal: ',', ...(isGrouped && { thousands: '.' }) });
  const isOpen = looks.every((look) => look === 'either-comma');
  return `numbers (infer and read them with ${flags}${isOpen ? ' or with --thousands ,' : ''})`;
}

export interface NotationHint {
  readonly heading: string;
  readonly paths: string[];
}

/** For the shapes of a model's types, by name. */
export function notationHints(shapes: ReadonlyMap<string, Shape>): NotationHint[] {
  const hints = new Map<string, string[]>();
  const waiting = [...shapes];
  for (const [path, shape] of waiting) {
    const hint = hintFor(shape);
    if (hint) hints.set(hint, [...(hints.get(hint) ?? []), path]);
    for (const [key, field] of shape.fields) waiting.push([key === '#text' ? path : `${path}/${key}`, field]);
    for (const inner of [shape.items, shape.rest]) if (inner) waiting.push([`${path}/*`, inner]);
  }
  return [...hints].map(([hint, paths]) => ({ heading: `these strings look like ${hint}:`, paths }));
}
