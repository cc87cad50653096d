import type { Binding } from '../../binding.js';
import type { FormatSetup } from '../../format.js';
import { Fitting } from './fitting.js';
import { Remarks } from './remarks.js';
import { Wrappers } from './wrappers.js';

/** What the XML binder works with, from one record to the next. */
export interface Tools {
  readonly setup: FormatSetup;
  readonly binding: Binding;
  readonly fitting: Fitting;
  readonly remarks: Remarks;
  readonly wrappers: Wrappers;
}

export function createTools(setup: FormatSetup, binding: Binding): Tools {
  const fitting = new Fitting(setup.namespaces, setup.notation);
  const remarks = new Remarks(setup.buffer, binding, setup.notation);
  return { setup, binding, fitting, remarks, wrappers: new Wrappers(fitting, remarks) };
}
