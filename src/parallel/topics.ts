/** Marks the remarks that a read makes only once, so that those of later splits can be left out. */
import { isAtLeast } from '../diagnostics/severity.js';
import type { Diagnostic } from '../events.js';
import { parsePointer } from '../model/pointer.js';
import type { ColumnType } from '../output/tables/layout.js';
import type { SplitDiagnostic, SplitTable, Topic } from './steps.js';

const OF_VALUES = /^model\/(?:unknown-field|rounded|guessed-wrapper|joined-text|mixed-content)$/;
const OF_COLUMNS = /^output\/(?:no-column|inexact)$/;

/** The items of a list are one column. */
function columnAt(record: ColumnType, pointer: string): unknown[] {
  let type: ColumnType | undefined = record;
  return parsePointer(pointer).map((key) => {
    const outer = type;
    if (outer?.kind === 'list') return ((type = outer.item), null);
    type = outer?.kind === 'struct' ? outer.columns.find(({ name }) => name === String(key))?.type : undefined;
    return key;
  });
}

function topicOf(diagnostic: Diagnostic, tables: readonly SplitTable[]): Topic | undefined {
  const { code, severity, record, path, message } = diagnostic;
  if (!record) return undefined;
  if (OF_VALUES.test(code) && !isAtLeast(severity, 'error'))
    return { group: code, subject: record.type + (path ?? '').replace(/\/\d+(?=\/|$)/g, ''), most: 1000 };
  if (!OF_COLUMNS.test(code)) return undefined;
  const layout = tables.find(({ types }) => types.includes(record.type))?.layout;
  const column = path !== undefined && layout && layout.format !== 'ndjson' ? columnAt(layout.record, path) : message;
  return { group: code, subject: JSON.stringify([record.type, column]) };
}

export function withTopic(diagnostic: Diagnostic, tables: readonly SplitTable[]): SplitDiagnostic {
  const topic = topicOf(diagnostic, tables);
  return topic ? { ...diagnostic, topic } : diagnostic;
}
