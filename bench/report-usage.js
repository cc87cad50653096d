/** Loaded by `node --import` into the command. Ends its standard error with a line on what it used. */
import { writeSync } from 'node:fs';
import { peakMemory, processorSeconds } from './usage.js';

process.on('exit', () => writeSync(2, `\n${peakMemory() / 1024} ${processorSeconds()}\n`));
