/** Where a job puts what it makes: into the run's folder, or with none into its result in Redis. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Model } from '../../events.js';
import type { Joiner, Piece } from '../../output/encoders/encoding.js';
import { loadEncoding } from '../../output/encoders/load-encoding.js';
import { Draft } from '../folder/draft.js';
import { partName, workPath } from '../folder/names.js';
import { type Out, type PartTable, tablesOf } from '../folder/tables.js';
import { idOf, type JobData, type JobResult, Refusal } from '../jobs.js';
import { type Entry, packEntry, type Part } from '../journal.js';
import { type Bounds, underRoot } from './guards.js';

/** The parts of one split, one for each table that gets a record. */
export interface Parts {
  add(table: number, piece: Piece): void;
  /** Puts them in their places. `records` are the counts by type. */
  commit(source: string, records: ReadonlyMap<string, number>): Part[];
}

export interface Results {
  readonly tables: readonly PartTable[];
  /** Whether the text of a rejected record may go into the journal. */
  readonly takesRecords: boolean;
  /** `place` is as for `partName`. */
  partsAt(place: number): Parts;
  note(entry: Entry): void;
  /** The journal comes last, as it says that the job is done. */
  commit(): JobResult;
  discard(): void;
}

/** In bytes, packed. Redis holds it in memory until the run ends. */
const LARGEST_JOURNAL = 32 * 2 ** 20;

export function resultsInRedis(): Results {
  const entries: Buffer[] = [];
  let size = 0;
  return {
    tables: [],
    takesRecords: false,
    partsAt: () => ({ add: () => undefined, commit: () => [] }),
    note(entry) {
      const packed = packEntry(entry);
      entries.push(packed);
      if ((size += packed.length) <= LARGEST_JOURNAL) return;
      throw new Refusal('it has too many diagnostics to pass through Redis; limit the errors, or read into a folder');
    },
    commit: () => ({ journal: Buffer.concat(entries).toString('base64') }),
    discard: () => undefined,
  };
}

interface OpenPart {
  readonly path: string;
  readonly draft: Draft;
  readonly joiner: Joiner;
}

export async function resultsInFolder(job: JobData, out: Out, model: Model, bounds: Bounds): Promise<Results> {
  const folder = underRoot(bounds, out.folder);
  const drafts = underRoot(bounds, workPath(folder, job.run, 'drafts'));
  if (!existsSync(drafts)) throw new Error(`the worker does not find the run in ${out.folder}; is that folder shared?`);
  const tables = tablesOf(model, out);
  const encodings = await Promise.all(tables.map(({ layout }) => loadEncoding(layout)));
  // A link in the place of the file itself is replaced, and not followed.
  const draftFor = (parent: string, name: string): Draft => new Draft(drafts, join(underRoot(bounds, parent), name));
  const journal = draftFor(workPath(folder, job.run, 'journals'), idOf(job));
  let open: (OpenPart | undefined)[] = [];

  function openPart(table: number, place: number): OpenPart {
    const name = partName(job.source.number, place, out.format);
    const [draft, joiner] = [draftFor(join(folder, tables[table].folder), name), encodings[table].joiner()];
    const part = (open[table] = { path: `${tables[table].folder}/${name}`, draft, joiner });
    draft.write(joiner.head);
    return part;
  }

  function partsAt(place: number): Parts {
    open = [];
    // So a type with no records has a file with its columns, as after a plain read.
    if (job.source.number === 0 && place === 0) tables.forEach((_, table) => openPart(table, place));
    return {
      add(table, piece) {
        const { draft, joiner } = open[table] ?? openPart(table, place);
        joiner.place?.(piece);
        draft.write(piece.bytes);
      },
      commit: (source, records) =>
        open.flatMap((part, table) => {
          if (!part) return [];
          const [{ path, draft, joiner }, [type]] = [part, tables[table].types];
          if (joiner.tail) draft.write(joiner.tail());
          draft.commit();
          return { path, type, source, records: records.get(type) ?? 0, bytes: draft.size };
        }),
    };
  }

  return {
    tables,
    takesRecords: true,
    partsAt,
    note: (entry) => journal.write(packEntry(entry)),
    commit: () => (journal.commit(), {}),
    discard: () => [journal, ...open.map((part) => part?.draft)].forEach((draft) => draft?.discard()),
  };
}
