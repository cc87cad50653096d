/** `node child.js RUNNER DATA MODE`: one runner on one file. The clock starts when its modules are loaded. */
import { RUNNERS } from '../runners/index.js';
import { peakMemory, processorSeconds } from '../usage.js';
import { createTally } from './tally.js';

const [name, data, mode] = process.argv.slice(2);
const { module, settings = {} } = RUNNERS[name];
const { run, prepare } = await import(`../runners/${module}`);
const schema = settings.typed ? (await import('../runners/schema.js')).product : undefined;
const prepared = await prepare?.(JSON.parse(data));
const { totals, emit } = createTally(mode);

const before = { wall: performance.now(), cpu: processorSeconds() };
const result = await run(JSON.parse(data), emit, { ...settings, ...prepared, schema });
const wall = (performance.now() - before.wall) / 1000;
const cpu = processorSeconds() - before.cpu;

const peak = peakMemory();
const tally = typeof result === 'function' ? { count: await result() } : totals;

console.log(JSON.stringify({ ...tally, wall, cpu, peak }));
