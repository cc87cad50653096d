import { Command, InvalidArgumentError, Option } from 'commander';
import { CLUSTER_ROWS } from './cluster.js';
import { DATA_SETS } from './data/sets.js';
import { MEMORY_ROWS } from './memory/index.js';
import { RUNNERS } from './runners/index.js';
import { ROWS } from './speed/rows.js';

const ALL_ROWS = { ...ROWS, ...MEMORY_ROWS, ...CLUSTER_ROWS };
const PROFILED = Object.keys(RUNNERS).filter((name) => !RUNNERS[name].requires);

/** Reads a list with commas. An item is a name, or else the start of names; `speed` is every row that is timed. */
const namesIn = (known, groups) => (list) =>
  list.split(',').flatMap((item) => {
    const names = item in known ? [item] : (groups[item] ?? Object.keys(known).filter((name) => name.startsWith(item)));
    if (names.length === 0) throw new InvalidArgumentError(`Nothing is called ${item}; see --help.`);
    return names;
  });

function positiveInteger(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number above 0.');
  return Number(text);
}

function catalogue() {
  const rows = Object.entries(ALL_ROWS).map(([name, { title }]) => `  ${name.padEnd(19)}${title}`);
  return `\nRows:\n${rows.join('\n')}\n\nData sets:\n  ${Object.keys(DATA_SETS).join(' ')}`;
}

export function readFlags() {
  const program = new Command('npm run bench --')
    .option(
      '--rows <names>',
      'rows, or the start of their names, or "speed"',
      namesIn(ALL_ROWS, { speed: Object.keys(ROWS) }),
    )
    .option('--data <names>', 'data sets, or the start of their names', namesIn(DATA_SETS, {}))
    .option('--rounds <count>', 'timed rounds', positiveInteger, 3)
    .addOption(
      new Option('--clock <clock>', 'cpu is steadier on a busy machine').choices(['wall', 'cpu']).default('wall'),
    )
    .option('--no-checksums', 'skip the untimed round; counts are still checked')
    .option('--no-pin', 'let a runner use every core')
    .option('--past-4gib', 'add the row past-4gib, which takes minutes')
    .addOption(new Option('--profile <runner>', 'profile one runner on --data').choices(PROFILED))
    .addHelpText('after', catalogue())
    .parse();
  const flags = program.opts();
  if (flags.profile && !flags.data) program.error('error: --profile needs --data');
  // The memory rows make their own data, so --data leaves them out unless they are named.
  const usual = Object.keys(flags.data ? ROWS : ALL_ROWS).filter((name) => !ALL_ROWS[name].onRequest);
  const rows = new Set([...(flags.rows ?? usual), ...(flags.past4gib ? ['past-4gib'] : [])]);
  const chosen = (table) => Object.keys(table).flatMap((name) => (rows.has(name) ? [table[name]] : []));
  return {
    ...flags,
    speedRows: chosen(ROWS),
    memoryRows: chosen(MEMORY_ROWS),
    clusterRows: chosen(CLUSTER_ROWS),
    sets: flags.data ?? Object.keys(DATA_SETS),
  };
}
