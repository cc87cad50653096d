import type { Severity } from '../../events.js';

/** An input that raises a code, with what it takes to read it. */
export interface Example {
  readonly input: string;
  /**
   * `bytes`: each character of `input` stands for one byte. `file`: so too, and it is unpacked as a file would be.
   * `folder`: each line is the name of a file. `failing`: the source fails after `input`.
   */
  readonly source?: 'bytes' | 'file' | 'folder' | 'failing';
  /** Types as a model file gives them: a schema is a JSON Schema. By default, one type with no selector or schema. */
  readonly types?: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
  /** The message of the error that the schema throws. */
  readonly throws?: string;
  readonly options?: Readonly<Record<string, unknown>>;
  /** It is read from the first checkpoint of this other input. */
  readonly resumes?: string;
  /** The flag that Node must have been started with. */
  readonly nodeFlag?: string;
}

/** All that is known about one code. `P` holds the parameters of its wording. */
export interface Entry<P> {
  /** The default. Below `error`, the input has one sensible reading, which the reader takes. */
  readonly severity: Severity;
  message(parameters: P): string;
  hint?(parameters: P): string | undefined;
  readonly meaning: string;
  readonly fix: string;
  readonly example: Example;
}

/** For wording with no parameters. */
type None = Record<string, never>;

/** For a fault of which there are many sorts. Both are phrases in English. */
export interface Problem {
  readonly problem: string;
  readonly advice?: string;
}

export function entry<P = None>(definition: Entry<P>): Entry<P> {
  return definition;
}
