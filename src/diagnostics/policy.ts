import type { Diagnostic, Severity } from '../events.js';
import { CATALOGUE, familyOf, type Code, type MessageParameters } from './catalogue/index.js';
import type { Entry } from './catalogue/entry.js';
import type { Mentioned } from './fault.js';
import type { Decision, Handler } from './handler.js';
import { isAtLeast, isSeverity } from './severity.js';

/** Severities by code, or by family as `json/*`. Your own codes count too. */
export type Rules = {
  readonly [Key in Code | `${'input' | 'limit' | 'xml' | 'json' | 'model'}/*` | (string & {})]?: Severity | 'off';
};

type Wording = string | { readonly message: string; readonly hint?: string };

/** New wording by code. A string is the message alone, and leaves the hint as it is. */
export type Messages = { readonly [C in Code]?: Wording | ((parameters: MessageParameters<C>) => Wording) };

export interface PolicyOptions {
  /** The least severity that is delivered. Default: `info`. */
  readonly level?: Severity;
  /** Makes warnings errors, so that a repaired record is rejected. Default: false. */
  readonly strict?: boolean;
  /** Outranks `strict`. A family rule applies only to warnings and worse. */
  readonly rules?: Rules;
  /** Outrank `rules`. The first that accepts a warning or worse decides on it. */
  readonly handlers?: readonly Handler[];
  /** Makes the first error fatal. Default: false. */
  readonly failFast?: boolean;
  /** Makes the nth error fatal. By default there is no limit. */
  readonly maxErrors?: number;
  /** Rewords or translates diagnostics. */
  readonly messages?: Messages;
}

function accepts(handler: Handler, diagnostic: Diagnostic): boolean {
  const answer: unknown = handler.accepts(diagnostic);
  if (answer instanceof Promise)
    throw new TypeError('a handler must accept or decline at once, and cannot be asynchronous');
  return Boolean(answer);
}

/** A diagnostic after the policy has had its say. */
export interface Ruling {
  /** Under `off` it has the severity that it had before, and is not to be delivered. */
  readonly diagnostic: Diagnostic;
  readonly severity: Severity | 'off';
  /** What a handler has put in the place of the value at the diagnostic's path. */
  readonly replacement?: { readonly value: unknown };
  /** For a fatal one: what ends the read in place of a `ReadError`. */
  readonly thrown?: { readonly error: unknown };
}

/** How often a remark on a field is made. As an error it rejects, so every record must be told. */
export type Mention = 'never' | 'once' | 'always';

/** What is known of a read when a diagnostic is about to be delivered. */
interface Standing {
  /** How many errors there have been. */
  readonly errors: number;
  /** Whether the visitor listens for diagnostics or rejections at all. */
  readonly isHeard: boolean;
  /** Whether the diagnostic rejects a record of whose loss the visitor would learn nothing. */
  readonly isLossUnheard: boolean;
}

function withSeverity(diagnostic: Diagnostic, severity: Severity | 'off'): Ruling {
  const isSame = severity === 'off' || severity === diagnostic.severity;
  return { diagnostic: isSame ? diagnostic : { ...diagnostic, severity }, severity };
}

/** The one place that decides how serious a diagnostic is, and how it is worded. It holds no state. */
export class Policy {
  /** Gives more fields for a remark that is made once. It serves a read that is one of several over the same input. */
  readonly markMention: ((mentioned: Mentioned) => object) | undefined;
  /** The error that is fatal, counting from 1. */
  private readonly maxErrors: number;
  private readonly options: PolicyOptions;
  private readonly rules: ReadonlyMap<string, Severity | 'off' | undefined>;

  constructor(options: PolicyOptions, markMention?: Policy['markMention']) {
    this.markMention = markMention;
    this.options = options;
    this.rules = new Map(Object.entries(options.rules ?? {}));
    this.maxErrors = options.failFast ? 1 : (options.maxErrors ?? Infinity);
  }

  /** The severity after `strict` and `rules`. */
  severity(code: string, initial: Severity): Severity | 'off' {
    if (initial === 'fatal') return initial;
    const family = isAtLeast(initial, 'warning') ? this.rules.get(`${familyOf(code)}/*`) : undefined;
    return this.rules.get(code) ?? family ?? (this.options.strict && initial === 'warning' ? 'error' : initial);
  }

  delivers(severity: Severity | 'off'): boolean {
    return severity !== 'off' && isAtLeast(severity, this.options.level ?? 'info');
  }

  /** Whether a diagnostic of this severity is delivered or counted. If not, nobody needs to look for it. */
  isReported(severity: Severity | 'off'): boolean {
    return severity !== 'off' && (this.delivers(severity) || isAtLeast(severity, 'warning'));
  }

  mentionOf(code: Code): Mention {
    const severity = this.severity(code, CATALOGUE[code].severity);
    return severity === 'off' || !this.isReported(severity)
      ? 'never'
      : isAtLeast(severity, 'error')
        ? 'always'
        : 'once';
  }

  /** Applies `strict`, `rules` and the handlers to a diagnostic with its default severity. */
  rule(initial: Diagnostic, { asksHandlers = true, mayReplace = false } = {}): Ruling {
    const ruled = withSeverity(initial, this.severity(initial.code, initial.severity));
    if (ruled.severity === 'off' || !asksHandlers) return ruled;
    const { diagnostic } = ruled;
    const decision = this.consult(diagnostic);
    if (!mayReplace || !('replace' in decision)) return withSeverity(diagnostic, decision.severity ?? ruled.severity);
    return { ...withSeverity(diagnostic, decision.severity ?? 'warning'), replacement: { value: decision.replace } };
  }

  /** Makes fatal the error that is one too many, and what would otherwise pass in silence. */
  escalate(ruling: Ruling, { errors, isHeard, isLossUnheard }: Standing): Ruling {
    const endsRead = isLossUnheard || (ruling.severity === 'error' && (errors + 1 >= this.maxErrors || !isHeard));
    return endsRead ? withSeverity(ruling.diagnostic, 'fatal') : ruling;
  }

  /** What the first handler that accepts the diagnostic makes of it. */
  private consult(diagnostic: Diagnostic): Decision {
    if (!isAtLeast(diagnostic.severity, 'warning')) return {};
    const decision = this.options.handlers?.find((handler) => accepts(handler, diagnostic))?.handle(diagnostic) ?? {};
    if (typeof decision !== 'object' || 'then' in decision) {
      throw new TypeError('a handler must return { severity?, replace? } or nothing, and cannot be asynchronous');
    }
    if (decision.severity !== undefined && decision.severity !== 'off' && !isSeverity(decision.severity)) {
      throw new TypeError(`a handler returned the unknown severity ${JSON.stringify(decision.severity)}`);
    }
    return diagnostic.severity === 'fatal' ? {} : decision;
  }

  word(code: Code, parameters: object): { message: string; hint?: string } {
    // The casts forget which parameters go with which code: `fault` has checked that.
    const entry = CATALOGUE[code] as Entry<object>;
    const custom = this.options.messages?.[code] as Wording | ((parameters: object) => Wording) | undefined;
    const wording = (typeof custom === 'function' ? custom(parameters) : custom) ?? entry.message(parameters);
    return typeof wording === 'string' ? { message: wording, hint: entry.hint?.(parameters) } : wording;
  }
}
