import { equal } from 'node:assert/strict';
import { pipeline } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import { start, usageIn, withUsage } from '../processes.js';
import { COMMAND } from '../runners/index.js';
import { selector } from '../runners/selector.js';
import { createFeed } from './feed.js';

const NEWLINE = 10;

// A command that does not wait for its reader piles up hundreds of megabytes during one such stall.
const STALL_MILLISECONDS = 4000;
const BYTES_BETWEEN_STALLS = 300e6;

async function countLinesSlowly(output) {
  let lines = 0;
  let untilStall = 0;
  for await (const chunk of output) {
    for (let at = chunk.indexOf(NEWLINE); at !== -1; at = chunk.indexOf(NEWLINE, at + 1)) lines++;
    untilStall -= chunk.length;
    if (untilStall > 0) continue;
    untilStall = BYTES_BETWEEN_STALLS;
    await setTimeout(STALL_MILLISECONDS);
  }
  return lines;
}

/** Starts Node with the feed on its standard input. `peak` is in bytes. */
export function startOnFeed(parameters, feed) {
  const { child, finished } = start(withUsage([process.execPath, ...parameters]), { stdin: 'pipe' });
  // If the command fails, its own message says more than the broken pipe does.
  const writing = pipeline(feed.chunks(), child.stdin).catch((error) => finished.then(() => Promise.reject(error)));
  return { child, peak: Promise.all([finished, writing]).then(([errors]) => usageIn(errors).peak) };
}

/** Peak memory of `millrace read` between a fast writer and a reader that stalls. */
export async function run(format, ...flags) {
  const feed = createFeed(format, 1e9);
  const { child, peak } = startOnFeed([COMMAND, 'read', '--select', selector(feed.layout), ...flags], feed);
  const [bytes, lines] = await Promise.all([peak, countLinesSlowly(child.stdout)]);
  equal(lines, feed.count);
  return bytes;
}
