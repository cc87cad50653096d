import type { Diagnostic, Severity } from '../events.js';
import { CATALOGUE, familyOf, type Code, type MessageParameters } from './catalogue/index.js';
import type { Entry } from './catalogue/entry.js';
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

/** Decides how a diagnostic is worded and how serious it is. It holds no state. */
export class Policy {
  /** The error that is fatal, counting from 1. */
  readonly maxErrors: number;
  private readonly options: PolicyOptions;
  private readonly rules: ReadonlyMap<string, Severity | 'off' | undefined>;

  constructor(options: PolicyOptions) {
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
  heeds(severity: Severity | 'off'): boolean {
    return severity !== 'off' && (this.delivers(severity) || isAtLeast(severity, 'warning'));
  }

  /** What the first handler that accepts the diagnostic makes of it. */
  consult(diagnostic: Diagnostic): Decision {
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
