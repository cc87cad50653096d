/** Two separate commands that read half of a tenfold data set each, side by side. It takes the format and their arguments. */
import { halfOfTenfold } from '../data/half.js';
import { start } from '../processes.js';

const [format, ...command] = process.argv.slice(2);
const half = await halfOfTenfold(format);

const readHalf = () => start([process.execPath, ...command, half], { stdout: 'ignore' }).finished;
await Promise.all([readHalf(), readHalf()]);
