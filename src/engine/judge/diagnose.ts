import { defaultSeverity, type Fault, type Place, type Span } from '../../diagnostics/fault.js';
import type { Policy } from '../../diagnostics/policy.js';
import type { Diagnostic, Location, Related } from '../../events.js';
import { detach } from '../../input/strings.js';
import { toPointer } from '../../model/pointer.js';

/** What a diagnostic needs besides its fault. */
export interface Whereabouts {
  readonly source: string;
  readonly record?: Diagnostic['record'];
  place(span: Span): Place;
  locate(position: number): Location;
}

/** Words and locates a fault. */
export function diagnose(found: Fault, whereabouts: Whereabouts, policy: Policy): Diagnostic {
  const { source, record } = whereabouts;
  const { code, remark, path, value } = found;
  const { message, hint } = policy.word(code, found.parameters);
  const place = found.place ?? whereabouts.place(found);
  const related = found.related?.map((other): Related =>
    'start' in other
      ? { message: other.message, source, location: other.location ?? whereabouts.locate(other.start) }
      : other,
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
    ...(found.mentioned && policy.markMention?.(found.mentioned)),
  };
}
