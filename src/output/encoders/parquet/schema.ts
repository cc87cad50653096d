/** The Parquet schema of a table. Every field is optional, and a list has the three levels that the format asks for. */
import type { SchemaElement } from 'hyparquet';
import { type Column, type ColumnType, ONLY_COLUMN } from '../../tables/layout.js';
import { LEAF_TYPES } from './leaf-types.js';

export const [LIST, ELEMENT] = ['list', 'element'];

/** A file must have a column, also where no record has shown one. */
export function withColumn(record: ColumnType): ColumnType {
  return record.kind === 'struct' && record.columns.length === 0 ? { kind: 'json' } : record;
}

function elementsOf({ name, type }: Column): SchemaElement[] {
  const field = { name, repetition_type: 'OPTIONAL' } as const;
  switch (type.kind) {
    case 'struct':
      return [{ ...field, num_children: type.columns.length }, ...type.columns.flatMap(elementsOf)];
    case 'list':
      return [
        { ...field, num_children: 1, converted_type: 'LIST', logical_type: { type: 'LIST' } },
        { name: LIST, repetition_type: 'REPEATED', num_children: 1 },
        ...elementsOf({ name: ELEMENT, type: type.item }),
      ];
    default:
      return [{ ...field, ...LEAF_TYPES[type.kind].element }];
  }
}

export function schemaOf(record: ColumnType): SchemaElement[] {
  const columns = record.kind === 'struct' ? record.columns : [{ name: ONLY_COLUMN, type: record }];
  return [{ name: 'schema', num_children: columns.length }, ...columns.flatMap(elementsOf)];
}
