/** Where a run that can be resumed keeps its files. It opens nothing. */
import fs from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { writing } from '../exit.js';
import type { Choices } from '../output/choices.js';
import type { OutputTarget, Targets } from '../output/output-target.js';
import type { KeptPlace } from './kept-file.js';
import { draftOf } from './saved-run.js';

export interface Places {
  readonly checkpoint: string;
  readonly journal: KeptPlace;
  /** Those whose lengths a checkpoint marks: the records, and then the rejects. */
  readonly marked: ReadonlyMap<OutputTarget, KeptPlace>;
  /** It is written anew by each run. */
  readonly report: KeptPlace | undefined;
  /** The paths of all that must be gone in the end. The checkpoint is the first, as without it the others do no harm. */
  readonly extras: readonly string[];
}

type FileTarget = OutputTarget & { kind: 'file' };

function asFile(target: OutputTarget, flag: string): FileTarget {
  if (target.kind === 'file') return target;
  throw new Error(`--resume cannot take back what has gone to ${target.name}; give ${flag} a file`);
}

function partialOf({ name, path, existing }: FileTarget): KeptPlace {
  if (existing) writing(name, () => fs.accessSync(path, fs.constants.W_OK));
  return { name, path: `${path}.partial`, destination: path, like: existing };
}

/** The next run would find other files in the folder than this one has. */
function refuseInsideInput(path: string, inputs: readonly string[]): void {
  const isAround = (input: string): boolean =>
    fs.statSync(input).isDirectory() && (dirname(path) + sep).startsWith(join(fs.realpathSync.native(input), sep));
  const folder = inputs.find((input) => fs.existsSync(input) && isAround(input));
  if (folder !== undefined) throw new Error(`--resume cannot keep its files in the input ${folder}; write elsewhere`);
}

/** `inputs` are as the user has named them. Throws for wrong usage. */
export function placesOf(inputs: readonly string[], choices: Choices, targets: Targets): Places {
  if (choices.format === 'parquet') {
    throw new Error('--resume cannot go on with a Parquet file; write NDJSON or CSV, or leave --resume out');
  }
  const out = targets.out.map((target) => asFile(target, '--out'));
  const rejects = targets.rejects && asFile(targets.rejects, '--rejects');
  const base = choices.folder === undefined ? out[0].path : join(fs.realpathSync.native(choices.folder), 'millrace');
  const [checkpoint, journal] = [`${base}.checkpoint`, `${base}.journal`];
  const report = targets.report?.kind === 'file' ? partialOf(targets.report) : undefined;
  const marked = new Map<OutputTarget, KeptPlace>(out.map((target) => [target, partialOf(target)]));
  const partials = [...marked.values(), ...(report ? [report] : [])].map(({ path }) => path);
  if (rejects) marked.set(rejects, { name: rejects.name, path: rejects.path });
  for (const path of [...partials, ...(rejects ? [rejects.path] : [])]) refuseInsideInput(path, inputs);
  return {
    checkpoint,
    journal: { name: journal, path: journal, destination: journal, like: out[0].existing },
    marked,
    report,
    extras: [checkpoint, draftOf(checkpoint), journal, ...partials],
  };
}
