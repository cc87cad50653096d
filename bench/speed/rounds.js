/** Runs the jobs. Each ends with its `results`, or with an `error` if it failed or gave the wrong records. */
import { prepare } from '../data/cache.js';
import { RUNNERS } from '../runners/index.js';
import { measure } from './measure.js';
import { expectedOf, verify } from './verify.js';

async function runOnce(job, mode, settings) {
  if (job.error) return;
  const { prefix, clock } = RUNNERS[job.runner].usesCores ? { prefix: [], clock: 'wall' } : settings;
  try {
    const result = await measure(job.runner, job.data, mode, mode === 'count' ? prefix : []);
    verify(result, job.expected, mode);
    if (mode === 'count') job.results.push({ seconds: result[clock], peak: result.peak });
  } catch (error) {
    job.error = error;
    console.error(`${job.name}: ${error.message}`);
  }
}

/** Every round runs every job once, and every other round runs backwards. */
export async function runRounds(jobs, settings) {
  console.error('preparing the data');
  for (const job of jobs) {
    job.data = await prepare(job.set);
    job.expected = await expectedOf(job.runner, job.set);
  }
  if (settings.checksums) {
    console.error(`checking the records of ${jobs.length} jobs`);
    for (const job of jobs) await runOnce(job, 'checksum', settings);
  }
  for (let round = 1; round <= settings.rounds; round++) {
    console.error(`round ${round} of ${settings.rounds}`);
    for (const job of round % 2 ? jobs : jobs.toReversed()) await runOnce(job, 'count', settings);
  }
}
