/** Builds HTML in which nothing but our own literals is markup. */
import { escapeCharacter, UNSAFE } from '../escape.js';

export interface Markup {
  readonly html: string;
}

/** A string is text. What is `false` or undefined is left out. */
export type Part = Markup | string | number | false | undefined | readonly Part[];

const LONGEST_NAME = 120;
const REFERENCES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function render(part: Part): string {
  if (part === false || part === undefined) return '';
  if (typeof part === 'object') return 'html' in part ? part.html : part.map(render).join('');
  return String(part)
    .replace(UNSAFE, escapeCharacter)
    .replace(/[&<>"]/g, (character) => REFERENCES[character]);
}

/** A template tag that escapes what is put into it. Attributes must stand in double quotes. */
export function markup(literals: TemplateStringsArray, ...parts: Part[]): Markup {
  return { html: literals.map((literal, i) => literal.replace(/\n +/g, '\n') + render(parts[i])).join('') };
}

/** A name from the input. If it is written from right to left, it leaves the words around it in their order. */
export function isolated(name: string): Markup {
  return markup`<bdi>${name}</bdi>`;
}

/** Of a long path, the end tells most. */
export function shortName(source: string): string {
  return source.length > LONGEST_NAME ? `…${source.slice(-LONGEST_NAME).toWellFormed()}` : source;
}

export function fileName(source: string): Markup {
  return isolated(shortName(source));
}

export function joined(parts: readonly Part[], separator: string): Part {
  return parts.filter(Boolean).map((part, i) => [i > 0 && separator, part]);
}

/** Draws the first of the items, as many as fit into so many bytes. */
export function within<Item>(
  bytes: number,
  items: readonly Item[],
  draw: (item: Item, index: number) => Markup,
): Markup[] {
  const drawn: Markup[] = [];
  for (const [index, item] of items.entries()) {
    const next = draw(item, index);
    if ((bytes -= new TextEncoder().encode(next.html).length) < 0) break;
    drawn.push(next);
  }
  return drawn;
}
