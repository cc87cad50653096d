import { equal } from 'node:assert/strict';
import { countIn, withScratchFile } from '../read-back.js';
import { COMMAND, SCHEMA } from '../runners/index.js';
import { selector } from '../runners/selector.js';
import { startOnFeed } from './command.js';
import { createFeed } from './feed.js';

/** Peak memory of `millrace read` from a gigabyte of JSON to a file. */
export function run(format) {
  const feed = createFeed('json', 1e9);
  return withScratchFile(async (file) => {
    const flags = ['--select', selector(feed.layout), '--schema', SCHEMA, '--to', format, '--out', file];
    const peak = await startOnFeed([COMMAND, 'read', ...flags], feed).peak;
    equal(await countIn(file, format), feed.count);
    return peak;
  });
}
