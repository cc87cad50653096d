/** Starts the processes that are measured. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';

const outputOf = (program, ...parameters) => spawnSync(program, parameters, { encoding: 'utf8' }).stdout ?? '';

export const isInstalled = (program) => spawnSync(program, ['--version'], { stdio: 'ignore' }).error === undefined;

/** What to put before a command to keep all its threads on one core. Empty where there is no `taskset`. */
export function oneCore() {
  const core = /(\d+)\s*$/.exec(outputOf('taskset', '-cp', String(process.pid)))?.[1];
  return core === undefined ? [] : ['taskset', '-c', core];
}

/** `finished` gives the standard error, or fails with it. */
export function start([program, ...parameters], { stdin = 'ignore', stdout = 'pipe' } = {}) {
  const child = spawn(program, parameters, { stdio: [stdin, stdout, 'pipe'] });
  const finished = Promise.all([once(child, 'close'), text(child.stderr)]).then(([[code, signal], errors]) => {
    if (code !== 0) throw new Error(`ended with ${signal ?? code}\n${errors.slice(0, 2000)}`);
    return errors;
  });
  return { child, finished };
}

/** Runs a script that answers in JSON. */
export async function answerOf(command) {
  const { child, finished } = start(command);
  const [output] = await Promise.all([text(child.stdout), finished]);
  return JSON.parse(output);
}

const HAS_GNU_TIME = outputOf('time', '--version').includes('GNU');

/** The command, made to report what it uses. For a native program that takes GNU time. */
export function withUsage([program, ...parameters]) {
  const reporter = new URL('report-usage.js', import.meta.url).href;
  if (program === process.execPath) return [program, '--import', reporter, ...parameters];
  return [...(HAS_GNU_TIME ? ['time', '-f', '%M %U %S'] : []), program, ...parameters];
}

/** Reads that report from the standard error: kibibytes, then seconds. */
export function usageIn(errors) {
  const [kibibytes, ...seconds] = errors.trim().split('\n').at(-1).split(' ').map(Number);
  if (seconds.length === 0) return { peak: NaN, cpu: NaN };
  return { peak: kibibytes * 1024, cpu: seconds.reduce((sum, part) => sum + part) };
}
