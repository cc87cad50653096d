/** `read --resume`: one run, which goes on from an earlier one if there is any. It is loaded on demand. */
import fs from 'node:fs';
import { relative } from 'node:path';
import type { Summary } from '../../events.js';
import { counted } from '../../report/phrases.js';
import { complaint, writing } from '../exit.js';
import type { ReadFlags } from '../flags.js';
import type { Job } from '../job.js';
import type { Position, Stepping } from '../joins.js';
import type { Choices } from '../output/choices.js';
import { type OpenFile, openWhole } from '../output/output-file.js';
import { outputTarget, type OutputTarget, type Targets } from '../output/output-target.js';
import type { OutputSink } from '../output/output.js';
import type { FileTable } from '../output/records.js';
import { refuseOverwrite } from '../output/refuse-overwrite.js';
import type { Reading } from '../readings.js';
import type { Threaded } from '../threaded.js';
import { type EarlierRun, findEarlierRun, whereItIs } from './earlier-run.js';
import { type Identity, identityOf, OTHER_INPUTS } from './identity.js';
import { type Entry, JournalWriter } from './journal.js';
import { KeptFile } from './kept-file.js';
import { lock } from './lock.js';
import { type Places, placesOf } from './places.js';
import { noting, readingsInSteps, replay } from './readings.js';
import { Saver } from './saver.js';

/** In bytes. On one job, a checkpoint can be saved so often. */
const CHECKPOINT_EVERY = 2 ** 18;

interface Setup {
  readonly flags: ReadFlags;
  readonly places: Places;
  readonly identity: Identity;
  readonly earlier: EarlierRun | undefined;
  readonly unlock: () => void;
}

function refusal({ flags, places }: Pick<Setup, 'flags' | 'places'>, reason: string): Error {
  const remedy = `undo that to go on, or remove ${relative('', places.checkpoint)} to start again`;
  return new Error(`cannot resume ${flags.out}: ${reason}\n${remedy}`);
}

function placeInWords(position: Position | undefined): string {
  if (!position) return 'resuming at the very end';
  const { name, from, state } = position;
  const { line = 1, column = 1 } = from?.location ?? {};
  return `resuming at ${name}:${line}:${column}, after ${counted(state.written, 'record')}`;
}

/** Call `close` however the command ends. */
export class Resumption {
  readonly #setup: Setup;
  readonly #files = new Map<OutputTarget, KeptFile>();
  #saver: Saver | undefined;
  #finished: number;
  /** Where the first reading must start. */
  #expected: Position | undefined;
  /** Whether an input has failed that may work another time, such as a server. The last checkpoint before that stays. */
  #wasCutOff = false;
  #isOver = false;

  constructor(setup: Setup) {
    this.#setup = setup;
    this.#finished = setup.earlier?.finished ?? 0;
    this.#expected = setup.earlier?.position;
  }

  /** Those of the earlier run. */
  get tables(): readonly FileTable[] | undefined {
    return this.#setup.earlier?.header.tables;
  }

  /** Whether another run can go on where this one is. */
  get canResume(): boolean {
    return !this.#isOver && (this.#setup.earlier !== undefined || this.#saver?.hasSaved === true);
  }

  /** Opens the records, the rejects or the report. */
  readonly open: OpenFile = (target, streams) => {
    const { places, earlier } = this.#setup;
    const place = places.marked.get(target);
    if (!place) return places.report ? new KeptFile(places.report, undefined) : openWhole(target, streams);
    const file = new KeptFile(whereItIs(place, earlier), earlier?.marks[[...places.marked.keys()].indexOf(target)]);
    this.#files.set(target, file);
    return file;
  };

  /** Call it when the files are open. */
  async *readings(given: Stepping, threaded: Threaded, notices: OutputSink | undefined): AsyncGenerator<Reading> {
    const { flags, earlier } = this.#setup;
    const { journal, saver } = this.#startJournal(given.tables);
    if (earlier) {
      notices?.write(complaint(placeInWords(earlier.position)));
      // The checkpoint has counted their summaries.
      for (let i = 0; i < earlier.finished; i++)
        yield (visitor) => replay(earlier.entries, visitor) as Promise<Summary>;
      if (!earlier.position) return;
    }
    const stepping = { ...given, start: earlier?.position, reach: (at: () => Position) => this.#reach(at, saver) };
    const readings = (await threaded(stepping)) ?? readingsInSteps(stepping, flags.splitSize ?? CHECKPOINT_EVERY);
    for await (const reading of readings) {
      yield async (visitor) => {
        if (earlier) await replay(earlier.entries, visitor);
        return noting(reading, visitor, (entry) => this.#note(entry, journal));
      };
    }
    if (this.#expected) throw refusal(this.#setup, OTHER_INPUTS);
  }

  /** For when all is written, and before the records take their names. If they are not whole, they never do. */
  async noteEnd(isWhole: boolean): Promise<void> {
    await (isWhole ? this.#saver?.saveEnd(this.#finished) : this.#saver?.settle());
    this.#isOver = !isWhole && !this.#wasCutOff;
  }

  noteCommit(): void {
    this.#isOver = true;
  }

  /** Removes the extra files, unless another run can go on with them. */
  async close(): Promise<void> {
    await this.#saver?.settle();
    const { places, unlock } = this.#setup;
    if (!this.canResume) for (const path of places.extras) writing(path, () => fs.rmSync(path, { force: true }));
    unlock();
  }

  #startJournal(tables: readonly FileTable[]): { journal: JournalWriter; saver: Saver } {
    const { places, earlier, identity } = this.#setup;
    const file = new KeptFile(places.journal, earlier?.marks.at(-1));
    const journal = new JournalWriter(file, { identity, tables });
    const files = [...[...places.marked.keys()].flatMap((target) => this.#files.get(target) ?? []), file];
    return { journal, saver: (this.#saver = new Saver(places.checkpoint, places.journal.like?.mode, files, journal)) };
  }

  #reach(position: () => Position, saver: Saver): Promise<void> | undefined {
    const expected = this.#expected;
    // An archive at a URL or in a pipe has no stamp, and may hold other files now.
    if (expected && (position().input !== expected.input || position().name !== expected.name))
      throw refusal(this.#setup, OTHER_INPUTS);
    this.#expected = undefined;
    return this.#wasCutOff ? undefined : saver.offer(this.#finished, position);
  }

  #note(entry: Entry, journal: JournalWriter): void {
    if (entry.kind === 'end') this.#finished++;
    if (entry.kind === 'diagnostic') {
      if (entry.code === 'input/changed') throw refusal(this.#setup, `${entry.source} has changed`);
      this.#wasCutOff ||= entry.code === 'input/io' && (entry.location.offset > 0 || /^https?:/.test(entry.source));
    }
    journal.add(entry);
  }
}

/** `inputs` are as the user has named them. It throws if it cannot go on, and has then changed nothing. */
export async function resume(
  inputs: readonly string[],
  job: Job,
  flags: ReadFlags,
  choices: Choices,
  targets: Targets,
): Promise<Resumption> {
  const places = placesOf(inputs, choices, targets);
  const [{ out, rejects, report }, extras] = [targets, places.extras.map(outputTarget)];
  refuseOverwrite(job.files, flags, {
    '--resume': extras,
    '--out': out,
    '--rejects': rejects,
    '--report-file': report,
  });
  const identity = identityOf(job, flags);
  const unlock = await lock(places.checkpoint);
  if (!unlock) throw new Error(`another run is still writing ${flags.out}; wait for it, or stop it first`);
  const earlier = findEarlierRun(places, identity);
  if (typeof earlier === 'string') throw refusal({ flags, places }, earlier);
  return new Resumption({ flags, places, identity, earlier, unlock });
}
