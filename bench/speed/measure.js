/** Runs one runner once, in a process of its own. */
import { closeSync, openSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { answerOf, start, usageIn, withUsage } from '../processes.js';
import { emitRecordsIn, withScratchFile } from '../read-back.js';
import { RUNNERS } from '../runners/index.js';
import { createTally } from './tally.js';

const CHILD = fileURLToPath(new URL('child.js', import.meta.url));
const BRIEF_RUNS = 15;

export const childArguments = (runner, data, mode) => [CHILD, runner, JSON.stringify(data), mode];

/** When it is timed, a command's output is thrown away unread. */
async function measureCommand({ command, buildsNothing }, data, mode, prefix) {
  const tally = mode === 'count' || buildsNothing ? undefined : createTally(mode);
  const before = performance.now();
  const { child, finished } = start([...prefix, ...withUsage(command(data))], { stdout: tally ? 'pipe' : 'ignore' });
  if (tally) createInterface({ input: child.stdout }).on('line', (line) => tally.emit(JSON.parse(line)));
  const errors = await finished;
  return { ...tally?.totals, wall: (performance.now() - before) / 1000, ...usageIn(errors) };
}

/** For the untimed round. */
function checkTable({ command, table }, data, mode) {
  return withScratchFile(async (file) => {
    const stdout = openSync(file, 'w');
    await start(command(data), { stdout }).finished.finally(() => closeSync(stdout));
    const { totals, emit } = createTally(mode);
    await emitRecordsIn(file, table, emit);
    return totals;
  });
}

/** The median of many runs. They report no usage, since loading the code for that would be much of their time. */
async function measureBrief({ command }, data, prefix) {
  const times = [];
  while (times.length < BRIEF_RUNS) {
    const before = performance.now();
    await start([...prefix, ...command(data)], { stdout: 'ignore' }).finished;
    times.push((performance.now() - before) / 1000);
  }
  const seconds = times.sort((a, b) => a - b)[BRIEF_RUNS >> 1];
  return { wall: seconds, cpu: seconds, peak: NaN };
}

/** Gives `wall` and `cpu` in seconds, `peak` in bytes, and the tally where there is one. */
export function measure(runner, data, mode, prefix = []) {
  if (RUNNERS[runner].isBrief && mode === 'count') return measureBrief(RUNNERS[runner], data, prefix);
  if (RUNNERS[runner].table && mode !== 'count') return checkTable(RUNNERS[runner], data, mode);
  if (RUNNERS[runner].command) return measureCommand(RUNNERS[runner], data, mode, prefix);
  return answerOf([...prefix, process.execPath, ...childArguments(runner, data, mode)]);
}
