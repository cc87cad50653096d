import type { Diagnostic, Model, Rejected, Summary, TypeName, Value } from '../events.js';
import type { Source } from '../input/source.js';
import { typesOf } from '../model/model.js';
import type { ReadOptions } from './options.js';
import { read } from './read.js';

/** All that a read gave. */
export interface Loaded<M extends Model = Model> {
  /** The values of each type, in input order. */
  readonly nodes: { [Type in TypeName<M>]: Value<M, Type>[] };
  readonly diagnostics: Diagnostic[];
  readonly rejected: Rejected[];
  readonly summary: Summary;
}

/** Reads a source whose records fit in memory. Errors in the data are in the result; a fatal fault rejects. */
export async function load<M extends Model>(source: Source, model: M, options?: ReadOptions): Promise<Loaded<M>> {
  const nodes = Object.fromEntries(typesOf(model).map(({ name }): [string, unknown[]] => [name, []]));
  const diagnostics: Diagnostic[] = [];
  const rejected: Rejected[] = [];
  const summary = await read<Model>(
    source,
    model,
    {
      node: ({ type, value }) => nodes[type].push(value),
      diagnostic: (diagnostic) => diagnostics.push(diagnostic),
      rejected: (record) => rejected.push(record),
    },
    options,
  );
  // Each list holds what its type's schema gave.
  return { nodes: nodes as Loaded<M>['nodes'], diagnostics, rejected, summary };
}
