/**
 * A function in `z.preprocess` gets its value as written. If its result lacks the type that is asked for, it is called
 * again with the converted value. That happens inside the schema, so refinements and transforms still run once, and
 * no `catch` or union can hide that the first call failed.
 */
import type { Notation } from '../notation/notation.js';
import { ANYTHING, type Plan } from '../plans/plan.js';
import { planOf } from '../plans/standard-schema.js';
import { fromJson, fromText } from '../scalars.js';
import { copyParts, preprocessOf, withSettings, type Payload, type Transform, type ZodPart } from './parts.js';
import { mapScalars, misfitsOf, type Convert } from './written-values.js';

/** One call of the function. */
interface Attempt {
  /** What it returned, or threw. */
  readonly value: unknown;
  readonly threw: boolean;
  readonly issues: readonly unknown[];
}

/** Yields each input to try, is told how that went, and returns the attempt that counts. */
type Search = Generator<unknown, Attempt, Attempt>;

/** The schema behind a function. */
interface Target {
  readonly plan: Plan;
  readonly isOptional: boolean;
  readonly isXml: boolean;
  readonly convert: Convert;
}

function converterOf(isXml: boolean, notation: Notation): Convert {
  if (!isXml) return (plan, written) => fromJson(plan, written, notation);
  return (plan, written) => (typeof written === 'string' ? (fromText(plan, written, notation) ?? written) : written);
}

/** The text of an element that XML had to take for a list of one, though it may hold several items, as `a,b` does. */
function loneText(written: unknown): string | undefined {
  return Array.isArray(written) && written.length === 1 && typeof written[0] === 'string' ? written[0] : undefined;
}

function* search(written: unknown, { plan, isOptional, isXml, convert }: Target): Search {
  const scalars = new Set<unknown>();
  const misfitsIn = ({ value, threw }: Attempt): ReadonlySet<Plan> | undefined =>
    threw ? undefined : value === undefined && isOptional ? new Set() : misfitsOf(value, plan, convert, scalars);

  const input = mapScalars(written, plan, convert, (_, scalar) => (scalars.add(scalar), scalar));
  let best = yield input;
  const text = isXml ? loneText(written) : undefined;
  if (text !== undefined && (best.threw || (best.value === input && loneText(input) === text))) {
    const split = yield text;
    if (Array.isArray(split.value) && split.value.length > 0 && misfitsIn(split)?.size === 0) return split;
  }

  // First only the parts that failed are converted. A function may move parts about, so then all are.
  let misfits = misfitsIn(best);
  let convertedBefore = 0;
  for (const only of [misfits, undefined]) {
    if (misfits?.size === 0) break;
    let converted = 0;
    const next = mapScalars(written, plan, convert, (inner, scalar) => {
      const value = !only || only.has(inner) ? convert(inner, scalar) : scalar;
      if (value !== scalar) converted++;
      return value;
    });
    if (converted === convertedBefore) continue;
    convertedBefore = converted;
    const attempt = yield next;
    const remaining = misfitsIn(attempt);
    if (!misfits || (remaining && remaining.size < misfits.size)) [best, misfits] = [attempt, remaining];
  }
  return best;
}

/** Takes the issues that the function raises out of the payload, as this call may not be the one that counts. */
function call(preprocess: Transform, input: unknown, payload: Payload): Attempt | Promise<Attempt> {
  const earlier = payload.issues.length;
  const ended = (threw: boolean) => (value: unknown) => ({ value, threw, issues: payload.issues.splice(earlier) });
  payload.value = input;
  try {
    const result = preprocess(input, payload);
    return result instanceof Promise ? result.then(ended(false), ended(true)) : ended(false)(result);
  } catch (error) {
    return ended(true)(error);
  }
}

function retrying(preprocess: Transform, target: Target): Transform {
  return (written, payload) => {
    const inputs = search(written, target);
    const goOn = (step: IteratorResult<unknown, Attempt>): unknown => {
      if (!step.done) {
        const attempt = call(preprocess, step.value, payload);
        return attempt instanceof Promise ? attempt.then((it) => goOn(inputs.next(it))) : goOn(inputs.next(attempt));
      }
      const { value, threw, issues } = step.value;
      payload.issues.push(...issues);
      if (threw) throw value;
      return value;
    };
    return goOn(inputs.next());
  };
}

/** A copy of the schema whose preprocess functions fall back on the value as XML or JSON converts it. */
export function withConvertedFallback(schema: ZodPart, isXml: boolean, notation: Notation): ZodPart {
  const convert = converterOf(isXml, notation);
  return copyParts(schema, (part, inner) => {
    const { in: first, out } = part._zod.def;
    const preprocess = preprocessOf(part);
    if (!preprocess || !first || !out) {
      // What follows in any other pipe gets no value from the input.
      return Object.keys(inner).length === 0 ? part : withSettings(part, out ? { in: inner.in } : inner);
    }
    const plan = planOf(out, 'input');
    const target = {
      plan: typeof plan === 'string' ? ANYTHING : plan,
      isOptional: out._zod.optin !== undefined,
      isXml,
      convert,
    };
    return withSettings(part, { ...inner, in: withSettings(first, { transform: retrying(preprocess, target) }) });
  });
}
