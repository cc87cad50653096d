/** Marks the remarks that a read makes only once, so that those of later splits can be left out. */
import type { Mentioned } from '../diagnostics/fault.js';
import type { Diagnostic, Model } from '../events.js';
import { MOST_MENTIONS } from '../formats/binding.js';
import { detach } from '../input/strings.js';
import { typesOf } from '../model/model.js';
import { type Plan, reachablePlans, shapeOf } from '../model/plans/plan.js';
import { parsePointer } from '../model/pointer.js';
import type { ColumnType } from '../output/tables/layout.js';
import type { SplitDiagnostic, SplitTable, Topic } from './steps.js';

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

/** For what a table's writer has reported. */
export function withColumnTopic(diagnostic: Diagnostic, tables: readonly SplitTable[]): SplitDiagnostic {
  const { code, record, path, message } = diagnostic;
  if (!record || !OF_COLUMNS.test(code)) return diagnostic;
  const layout = tables.find(({ types }) => types.includes(record.type))?.layout;
  const column = path !== undefined && layout && layout.format !== 'ndjson' ? columnAt(layout.record, path) : message;
  return { ...diagnostic, topic: { group: code, subject: JSON.stringify([record.type, column]) } };
}

/** A plan is known on every thread by its place in the model. One that is made for a pattern has none, but its fields. */
function nameOfPlan(plan: Plan, all: readonly Plan[]): string {
  const fields = (): string => JSON.stringify([...(shapeOf(plan, 'object')?.fields.keys() ?? [])]);
  return `plan ${all.includes(plan) ? all.indexOf(plan) : fields()}`;
}

/** For what a binder has remarked. */
export function topicMarker(model: Model): (mentioned: Mentioned) => { topic: Topic } {
  let plans: Plan[] | undefined;
  const allPlans = (): Plan[] => (plans ??= reachablePlans(typesOf(model).flatMap(({ plan }) => plan ?? [])));
  return ({ scope, subject }) => {
    // The binder knows no other scope.
    const group = typeof scope === 'string' ? scope : nameOfPlan(scope as Plan, allPlans());
    return { topic: { group, subject: detach(subject), most: MOST_MENTIONS } };
  };
}
