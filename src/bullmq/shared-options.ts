import type { Model } from '../events.js';
import { FORMATS, typesOf } from '../model/model.js';
import { JOB_VERSION } from './jobs.js';
import { digestOf } from './redis/address.js';

/** Each model has a queue of its own. Code cannot be compared, so a program gives it a name, and the types must agree too. */
export function queueNameOf(model: Model, name: unknown): string {
  if (typeof name !== 'string' || name === '') throw new TypeError('option name must say what the workers do');
  const types = typesOf(model).map((type) => [type.name, type.within, FORMATS.map((format) => type[format]?.text)]);
  return digestOf([JOB_VERSION, name, types]);
}

export function checkCounts(options: Readonly<Record<string, number | undefined>>): void {
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined && !(Number.isSafeInteger(value) && value > 0))
      throw new TypeError(`option ${name} must be a whole number from 1`);
  }
}
