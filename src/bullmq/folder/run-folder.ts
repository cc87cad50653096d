/** A run's folder, as the one who submits the run keeps it. What is here counts as done, whatever Redis has forgotten. */
import fs from 'node:fs';
import { join } from 'node:path';
import type { Checkpoint } from '../../events.js';
import { member } from '../../model/pointer.js';
import { reasonOf } from '../../node/system-error.js';
import { checkpoint, idOf, type JobData } from '../jobs.js';
import { entriesOf, type Entry, type Part } from '../journal.js';
import { Draft } from './draft.js';
import type { Manifest } from './manifest.js';
import { MANIFEST, PART_NAME, WORK, workPath } from './names.js';

/** The last line of a source's cuts, once all are known. */
const LAST_CUT = '"end"';

export interface SourceState {
  readonly name: string;
  /** One word that changes with the source. There is none if it cannot be opened. */
  readonly state?: string;
}

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch (error) {
    if (/^(?:ENOENT|ENOTDIR)$/.test(String(member(error, 'code')))) return [];
    throw error;
  }
}

function cutOf(line: string): Checkpoint[] {
  try {
    return [checkpoint(JSON.parse(line), '')];
  } catch {
    // A kill has torn it. The two splits around it become one.
    return [];
  }
}

export class RunFolder {
  readonly #path: string;
  readonly #run: string;

  constructor(path: string, run: string) {
    this.#path = path;
    this.#run = run;
  }

  /**
   * Whether the run has been here before, on the same sources. If not, and the parts of another are here, it throws.
   * A source that could not be opened, then or now, does not make it another run.
   */
  isResumed(sources: readonly SourceState[]): boolean {
    const earlier = this.#earlierStates();
    const changed = sources.find(({ state }, number) => state && earlier?.[number] && earlier[number] !== state);
    if (earlier && !changed) return true;
    const isForeign = fs.existsSync(join(this.#path, MANIFEST)) && !fs.existsSync(join(this.#path, WORK));
    if (!isForeign && this.#parts().length === 0) return false;
    const what = changed ? `from before ${changed.name} changed` : 'with other inputs, another model or other flags';
    throw new Error(`${this.#path} holds a run ${what}; remove it, or give another --out`);
  }

  /** Makes the folder this run's. */
  open(typeFolders: readonly string[], sources: readonly SourceState[], isResumed: boolean): void {
    try {
      if (!isResumed) fs.rmSync(join(this.#path, WORK), { recursive: true, force: true });
      for (const one of ['cuts', 'journals', 'drafts'] as const) fs.mkdirSync(this.#work(one), { recursive: true });
      for (const folder of typeFolders) fs.mkdirSync(join(this.#path, folder), { recursive: true });
    } catch (cause) {
      throw new Error(`cannot write ${this.#path}: ${reasonOf(cause)}`, { cause });
    }
    const earlier = this.#earlierStates();
    this.#write(this.#work('sources'), sources.map(({ state }, number) => state ?? earlier?.[number]).join('\n'));
  }

  /** Call it before a part may change, as a manifest vouches for those beside it. */
  removeManifest(): void {
    fs.rmSync(join(this.#path, MANIFEST), { force: true });
  }

  cutsOf(source: number): { cuts: Checkpoint[]; areAll: boolean } {
    const path = join(this.#work('cuts'), String(source));
    const lines = fs.existsSync(path) ? fs.readFileSync(path, 'utf8').split('\n') : [];
    return { cuts: lines.flatMap(cutOf), areAll: lines.includes(LAST_CUT) };
  }

  addCuts(source: number, cuts: readonly Checkpoint[], areAll: boolean): void {
    const lines = [...cuts.map((cut) => JSON.stringify(cut)), ...(areAll ? [LAST_CUT] : [])];
    if (lines.length > 0) fs.appendFileSync(join(this.#work('cuts'), String(source)), `\n${lines.join('\n')}`);
  }

  /** Whether the job's journal is there, and each part that it names. */
  isDone(job: JobData): boolean {
    // NFS remembers that a file was missing until its folder is opened again.
    fs.opendirSync(this.#work('journals')).closeSync();
    try {
      for (const entry of this.journalOf(job)) {
        if (entry.kind === 'close' && !entry.parts.every((part) => this.#has(part))) return false;
      }
      return true;
    } catch {
      return false;
    }
  }

  *journalOf(job: JobData): Generator<Entry> {
    const fd = fs.openSync(join(this.#work('journals'), idOf(job)), 'r');
    try {
      yield* entriesOf((length) => {
        const bytes = Buffer.allocUnsafe(length);
        return bytes.subarray(0, fs.readSync(fd, bytes));
      });
    } finally {
      fs.closeSync(fd);
    }
  }

  /** Writes the manifest. With no folder for drafts, a worker that is late can no longer put a part in its place. */
  close(manifest: Manifest, { sweeps, forgets }: { sweeps: boolean; forgets: boolean }): void {
    fs.rmSync(this.#work('drafts'), { recursive: true, force: true, maxRetries: 5 });
    const listed = new Set(manifest.parts.map(({ path }) => path));
    if (sweeps)
      for (const path of this.#parts()) if (!listed.has(path)) fs.rmSync(join(this.#path, path), { force: true });
    if (forgets) for (const one of ['cuts', 'journals'] as const) fs.rmSync(this.#work(one), { recursive: true });
    this.#write(join(this.#path, MANIFEST), `${JSON.stringify(manifest, null, 2)}\n`);
  }

  #earlierStates(): string[] | undefined {
    const path = this.#work('sources');
    return fs.existsSync(path) ? fs.readFileSync(path, 'utf8').split('\n') : undefined;
  }

  #write(path: string, text: string): void {
    const draft = new Draft(join(this.#path, WORK), path);
    try {
      draft.write(Buffer.from(text));
      draft.commit();
    } finally {
      draft.discard();
    }
  }

  #has({ path, bytes }: Part): boolean {
    return fs.statSync(join(this.#path, path), { throwIfNoEntry: false })?.size === bytes;
  }

  #parts(): string[] {
    return namesIn(this.#path).flatMap((folder) =>
      namesIn(join(this.#path, folder)).flatMap((name) => (PART_NAME.test(name) ? `${folder}/${name}` : [])),
    );
  }

  #work(name: Parameters<typeof workPath>[2]): string {
    return workPath(this.#path, this.#run, name);
  }
}
