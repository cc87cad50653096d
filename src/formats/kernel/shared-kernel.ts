/** Makes each kernel when it is first needed, and does without it where WebAssembly cannot be had. */
import { faultAt } from '../../diagnostics/fault.js';
import type { FormatSetup } from '../format.js';

/** Gives the kernel, or the reason why there is none. */
type Shared<Kernel> = () => Kernel | string;

/** A failure is not tried again: for want of memory, each try would cost several full collections. */
export function shared<Kernel extends object>(make: () => Kernel): Shared<Kernel> {
  let made: Kernel | string | undefined;
  return () => {
    try {
      return (made ??= typeof WebAssembly === 'object' ? make() : 'it is turned off');
    } catch (error) {
      return (made = error instanceof Error ? error.message : String(error));
    }
  };
}

/** Undefined if the careful lane is to serve alone. */
export function kernelFor<Kernel extends object>(setup: FormatSetup, get: Shared<Kernel>): Kernel | undefined {
  const kernel = setup.fastLane ? get() : undefined;
  if (typeof kernel !== 'string') return kernel;
  setup.findings.report(faultAt('input/no-fast-lane', { reason: kernel }, setup.cursor.location));
  return undefined;
}
