/** The tables of a run. Each worker derives them from its own model, so no job can dictate a column or a file's name. */
import { flag, objectOf, type Of, oneOf, orNull, text } from '../../checkpoint/shape.js';
import { quote } from '../../diagnostics/wording.js';
import type { Model } from '../../events.js';
import { type RecordType, typesOf } from '../../model/model.js';
import { chosenTypes } from '../../output/tables/chosen-types.js';
import { columnsOfSchema } from '../../output/tables/columns.js';
import { fileNamesOf } from '../../output/tables/file-names.js';
import { csvLayout, type TableLayout } from '../../output/tables/layout.js';
import type { SplitTable } from '../../parallel/steps.js';
import { MANIFEST } from './names.js';

/** Where a run writes, and how. */
export const outShape = objectOf({
  folder: text,
  format: oneOf('ndjson', 'csv', 'tsv', 'parquet'),
  type: orNull(text),
  nodes: flag,
  delimiter: orNull(text),
  excel: flag,
  escapeFormulas: flag,
});

export type Out = Of<typeof outShape>;

export interface PartTable extends SplitTable {
  /** The name of the folder for its parts. */
  readonly folder: string;
}

function layoutOf({ name, schema }: RecordType, out: Out, files: number): TableLayout {
  const { format, nodes, delimiter, excel, escapeFormulas } = out;
  if (format === 'ndjson') return { format, nodes };
  const record = columnsOfSchema(schema);
  if (!record) {
    throw new TypeError(
      `all parts of a table need the same columns, and type ${quote(name)} does not tell them; ` +
        'give it a schema that names its fields, such as millrace infer prints, or write NDJSON',
    );
  }
  if (format === 'parquet') return { format, record, files };
  return csvLayout(format, record, { delimiter: delimiter ?? undefined, excel, escapeFormulas });
}

/** Throws a `TypeError` if the model cannot be written so. */
export function tablesOf(model: Model, out: Out): PartTable[] {
  const folders = fileNamesOf(typesOf(model).map(({ name }) => name));
  const types = chosenTypes(model, out.type ?? undefined);
  return types.map((type) => {
    const folder = folders.get(type.name) ?? type.name;
    if (folder.toLowerCase() === MANIFEST) throw new TypeError(`a type cannot be named ${MANIFEST} here`);
    return { types: [type.name], layout: layoutOf(type, out, types.length), folder };
  });
}
