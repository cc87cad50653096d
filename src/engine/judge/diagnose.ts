import { defaultSeverity, type Fault, type Place, type Span } from '../../diagnostics/fault.js';
import type { Decision } from '../../diagnostics/handler.js';
import type { Policy } from '../../diagnostics/policy.js';
import type { Diagnostic, Location, Related, Severity } from '../../events.js';
import { detach } from '../../input/strings.js';
import { toPointer } from '../../model/pointer.js';

/** What a diagnostic needs besides its fault. */
export interface Setting {
  readonly source: string;
  readonly record?: Diagnostic['record'];
  readonly place: (span: Span) => Place;
  readonly locate: (position: number) => Location;
}

/** A diagnostic after the policy has had its say. */
export interface Ruling {
  /** Under `off` it has its default severity, and is not to be delivered. */
  readonly diagnostic: Diagnostic;
  readonly severity: Severity | 'off';
  readonly decision: Decision;
}

/** Words and locates a fault. */
export function diagnose(found: Fault, setting: Setting, policy: Policy): Diagnostic {
  const { source, record } = setting;
  const { code, remark, path, value } = found;
  const { message, hint } = policy.word(code, found.parameters);
  const place = found.place ?? setting.place(found);
  const related = found.related?.map((other): Related =>
    'start' in other ? { message: other.message, source, location: setting.locate(other.start) } : other,
  );
  return {
    kind: 'diagnostic',
    code,
    severity: defaultSeverity(found),
    // Wording is made of slices of the input, which must not keep it alive.
    message: detach(remark === undefined ? message : `${message}; ${remark}`),
    source,
    ...place,
    ...(hint !== undefined && { hint: detach(hint) }),
    ...(record && { record }),
    ...(path && { path: detach(toPointer(path)) }),
    ...(value !== undefined && { value }),
    ...(related && { related }),
  };
}

/** Applies `strict`, `rules` and, where they may be asked, the handlers. */
export function rule(initial: Diagnostic, policy: Policy, askHandlers = true): Ruling {
  const ruled = policy.severity(initial.code, initial.severity);
  if (ruled === 'off') return { diagnostic: initial, severity: ruled, decision: {} };
  const asked = ruled === initial.severity ? initial : { ...initial, severity: ruled };
  const decision = askHandlers ? policy.consult(asked) : {};
  return overrule({ diagnostic: asked, severity: ruled, decision }, decision.severity ?? ruled);
}

export function overrule(ruling: Ruling, severity: Severity | 'off'): Ruling {
  if (severity === ruling.severity) return ruling;
  return {
    ...ruling,
    severity,
    diagnostic: severity === 'off' ? ruling.diagnostic : { ...ruling.diagnostic, severity },
  };
}
