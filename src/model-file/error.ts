import type { Location } from '../events.js';
import { escapeLine } from '../report/escape.js';

export interface Complaint {
  readonly message: string;
  /** Left out where the file as a whole is at fault. */
  readonly location?: Pick<Location, 'line' | 'column'>;
}

/** A model or schema file cannot be used. The message has a line for each mistake: `file:line:column: text`. */
export class ModelFileError extends Error {
  override readonly name = 'ModelFileError';

  constructor(file: string, complaints: readonly Complaint[], options?: ErrorOptions) {
    const lines = complaints.map(({ message, location }) =>
      escapeLine(`${file}${location ? `:${location.line}:${location.column}` : ''}: ${message}`),
    );
    super(lines.join('\n'), options);
  }
}
