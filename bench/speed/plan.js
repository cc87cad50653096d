/** Turns the chosen rows into comparisons, and those into jobs. A job is one runner on one data set. */
import { existsSync } from 'node:fs';
import { DATA_SETS } from '../data/sets.js';
import { isInstalled } from '../processes.js';
import { RUNNERS } from '../runners/index.js';

function missingFor(row, set) {
  const file = DATA_SETS[set].requires;
  if (file && !existsSync(file)) return file;
  return row.against.map((runner) => RUNNERS[runner].requires).find((program) => program && !isInstalled(program));
}

/** Rows that need the same job share it. `missing` names the files and programs that are not installed. */
export function plan(rows, sets) {
  const jobs = new Map();
  const missing = new Set();
  function job(runner, set) {
    const name = `${runner} on ${set}`;
    if (!jobs.has(name)) jobs.set(name, { name, runner, set, results: [] });
    return jobs.get(name);
  }
  function compare(row, set) {
    const absent = missingFor(row, set);
    if (absent) missing.add(absent);
    if (absent) return [];
    const peers = row.against.map((runner) => job(runner, row.baseline?.(set) ?? set));
    return [{ row, subject: job(row.runner, set), peers }];
  }
  const comparisons = rows.flatMap((row) =>
    row.sets.filter((set) => sets.includes(set)).flatMap((set) => compare(row, set)),
  );
  // Jobs on the same data run next to each other, so that a slow minute hits both sides of a ratio.
  const order = Object.keys(DATA_SETS);
  const sorted = [...jobs.values()].sort((a, b) => order.indexOf(a.set) - order.indexOf(b.set));
  return { comparisons, jobs: sorted, missing: [...missing] };
}
