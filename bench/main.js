/**
 * The benchmark: `npm run bench -- --help`. It writes Markdown to standard output and progress to standard error.
 * It fails if a runner fails or gives the wrong records. A missed target is only marked.
 */
import { runCluster } from './cluster.js';
import { readFlags } from './flags.js';
import { describeMachine } from './machine.js';
import { runMemory } from './memory/index.js';
import { isInstalled, oneCore } from './processes.js';
import { plan } from './speed/plan.js';
import { profile } from './speed/profile.js';
import { runRounds } from './speed/rounds.js';
import { comparisonTable, jobTable } from './speed/tables.js';

const print = (...paragraphs) => console.log(`${paragraphs.join('\n\n')}\n`);

function describeMethod({ rounds, clock, checksums, prefix }) {
  return [
    `Medians of ${rounds} interleaved ${rounds === 1 ? 'round' : 'rounds'} of ${clock === 'cpu' ? 'processor' : 'elapsed'} time,`,
    `each runner a process ${prefix.length > 0 ? 'pinned to one core' : 'free to use every core'}.`,
    `Records are checked by count${checksums ? ' and checksum' : ' only'}. Pairs of figures give millrace first.`,
  ].join(' ');
}

async function speedPart(flags) {
  const { comparisons, jobs, missing } = plan(flags.speedRows, flags.sets);
  if (missing.length > 0) print(`Left out, as not installed: ${missing.join(', ')}.`);
  if (jobs.length === 0) return print('None of these rows runs on this data.');
  const settings = { ...flags, prefix: flags.pin ? oneCore() : [] };
  await runRounds(jobs, settings);
  print('## Speed', describeMethod(settings), comparisonTable(comparisons), '## Runners', jobTable(jobs));
  if (jobs.some((job) => job.error)) process.exitCode = 1;
}

async function memoryPart(flags) {
  const { text, failed } = await runMemory(flags.memoryRows);
  print('## Memory', text);
  if (failed) process.exitCode = 1;
}

async function clusterPart(flags) {
  if (isInstalled('redis-server')) print('## Cluster', await runCluster(flags));
  else print('Left out, as not installed: redis-server.');
}

const flags = readFlags();
if (flags.profile) {
  for (const set of flags.sets) print(`## ${flags.profile} on ${set}`, await profile(flags.profile, set));
} else {
  print(describeMachine());
  if (flags.speedRows.length > 0) await speedPart(flags);
  if (flags.memoryRows.length > 0) await memoryPart(flags);
  if (flags.clusterRows.length > 0) await clusterPart(flags);
}
