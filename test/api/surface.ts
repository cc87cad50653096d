import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CODES } from '../../src/diagnostics/catalogue/index.js';
import { OPTION_NAMES } from '../../src/api/options.js';
import { listExports } from './exports.js';
import { listFlags } from './flags.js';

export const SNAPSHOT = join(import.meta.dirname, 'snapshot.txt');

/** Every name that users can rely on, one a line. */
async function currentSurface(): Promise<string[]> {
  return [
    ...(await listFlags()),
    ...listExports(),
    ...[...OPTION_NAMES].map((name) => `option ${name}`),
    ...CODES.map((code) => `code ${code}`),
  ].sort();
}

export async function compareWithSnapshot(): Promise<Record<'current' | 'added' | 'removed', string[]>> {
  const promised = readFileSync(SNAPSHOT, 'utf8').split(/\r?\n/).filter(Boolean);
  const current = await currentSurface();
  return {
    current,
    added: current.filter((line) => !promised.includes(line)),
    removed: promised.filter((line) => !current.includes(line)),
  };
}
