/** How an input writes its values: the option `notation`, compiled. It never guesses. */
import { quote } from '../../diagnostics/wording.js';
import { parseDate, type Clock } from '../dates.js';
import { dateForms } from './date-patterns.js';
import { numberReader, type NumberReader } from './numbers.js';
import { clockOf } from './zones.js';

/** How the input writes its values. It applies to XML text, and to JSON strings in a field of a kind that it names. */
export interface NotationOptions {
  /** The decimal mark, such as `','`. Default: `'.'`. */
  readonly decimal?: string;
  /** What stands between groups of three digits, if anything. A space stands for the no-break spaces too. */
  readonly thousands?: string;
  /** Unicode patterns, such as `'dd.MM.yyyy'`. They are tried before the forms that are always read. */
  readonly date?: string | readonly string[];
  /** For a time that names none, such as `'Europe/Berlin'`. A date with no time stays midnight UTC. Default: UTC. */
  readonly zone?: string;
  /** More words for true, in any letter case. `''` makes an empty element true. */
  readonly true?: string | readonly string[];
  /** More words for false. */
  readonly false?: string | readonly string[];
}

export const NOTATION_KEYS = ['decimal', 'thousands', 'date', 'zone', 'true', 'false'] as const;

/** Whether a string of this format is a date, which a pattern can be read into. */
export function isDateFormat(format: string | undefined): boolean {
  return format === 'date' || format === 'date-time' || format === 'iso-date-time';
}

const wordOf = (text: string): string => text.trim().toLowerCase();

function wordsOf(options: NotationOptions): Map<string, boolean> {
  const words = new Map(Object.entries({ true: true, 1: true, false: false, 0: false }));
  for (const meaning of [true, false]) {
    for (const word of [options[`${meaning}`] ?? []].flat().map(wordOf)) {
      if (words.get(word) === !meaning) throw new TypeError(`notation: ${quote(word)} cannot be both true and false`);
      words.set(word, meaning);
    }
  }
  return words;
}

/** Its methods take text that has been trimmed. */
export class Notation {
  readonly options: NotationOptions;
  /** Whether it says anything of each kind. */
  readonly namesNumbers: boolean;
  readonly namesBooleans: boolean;
  readonly namesDates: boolean;
  private readonly readNumber: NumberReader | undefined;
  private readonly words: ReadonlyMap<string, boolean>;
  private readonly forms: readonly RegExp[];
  private readonly clock: Clock | undefined;

  /** A mistake is a `TypeError`. */
  constructor(options: NotationOptions = {}) {
    const { decimal, thousands, date = [], zone } = options;
    this.options = options;
    this.namesNumbers = (decimal ?? thousands) !== undefined;
    this.namesBooleans = (options.true ?? options.false) !== undefined;
    this.readNumber = this.namesNumbers ? numberReader(decimal, thousands) : undefined;
    this.words = wordsOf(options);
    this.forms = dateForms([date].flat());
    this.namesDates = this.forms.length > 0;
    this.clock = zone === undefined ? undefined : clockOf(zone);
  }

  /** A number with a point for its decimal mark and no groups. It is empty for text that breaks the notation. */
  plainNumber(text: string): string {
    return this.readNumber ? (this.readNumber(text) ?? '') : text;
  }

  boolean(text: string): boolean | undefined {
    return this.words.get(text) ?? this.words.get(text.toLowerCase());
  }

  date(text: string): Date | undefined {
    return parseDate(text, this.forms, this.clock);
  }

  /** Text of one of the patterns, as a string of a date's format has it. A time is never dropped. */
  isoDate(text: string, format: string | undefined): string | undefined {
    const parts = this.forms.find((form) => form.test(text))?.exec(text)?.groups;
    const iso = parts && this.date(text)?.toISOString();
    if (format !== 'date') return iso?.replace('.000Z', 'Z');
    return (parts?.hour ?? parts?.halfDayHour ?? parts?.zone) === undefined ? iso?.split('T')[0] : undefined;
  }

  /** Whether text has the look of one of the patterns. */
  hasPatternFor(text: string): boolean {
    return this.forms.some((form) => form.test(text));
  }
}

export const PLAIN = /* @__PURE__ */ new Notation();
