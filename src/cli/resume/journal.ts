/**
 * What the reports have been told so far. A resumed run tells them all of it again, so that they are those of one run.
 * The file is a series of frames: a length of four bytes, and that much from `v8.serialize`, which keeps every value as
 * it is. The first frame is the header, and each other a list of entries.
 */
import fs from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import type { Diagnostic, Progress, Summary } from '../../events.js';
import type { FileTable } from '../output/records.js';
import type { Identity } from './identity.js';
import type { KeptFile } from './kept-file.js';

/** What does not change during a run. The tables spare the next run a first pass. */
export interface Header {
  readonly identity: Identity;
  readonly tables: readonly FileTable[];
}

/** A summary ends each input. */
export type Entry = Diagnostic | Progress | Summary;

const PREFIX = 4;
const MOST_IN_FRAME = 256;

/** What a diagnostic has found may be too deep to be serialized, or come from a function of the model's. */
function storable(entry: Entry): Entry {
  if (entry.kind !== 'diagnostic' || !['object', 'function', 'symbol'].includes(typeof entry.value)) return entry;
  try {
    deserialize(serialize(entry.value));
    return entry;
  } catch {
    return { ...entry, value: undefined };
  }
}

export class JournalWriter {
  readonly #file: KeptFile;
  readonly #entries: Entry[] = [];
  /** Only the last one matters. */
  #progress: Progress | undefined;

  constructor(file: KeptFile, header: Header) {
    this.#file = file;
    if (!file.isBegun) this.#write(header);
  }

  add(entry: Entry): void {
    if (entry.kind === 'progress') return void (this.#progress = entry);
    if (entry.kind === 'end') this.#addProgress();
    if (this.#entries.push(storable(entry)) >= MOST_IN_FRAME) this.flush();
  }

  flush(): void {
    this.#addProgress();
    if (this.#entries.length > 0) this.#write(this.#entries.splice(0));
  }

  #addProgress(): void {
    if (this.#progress) this.#entries.push({ ...this.#progress, checkpoint: undefined });
    this.#progress = undefined;
  }

  #write(content: Header | readonly Entry[]): void {
    const [prefix, frame] = [Buffer.alloc(PREFIX), serialize(content)];
    prefix.writeUInt32LE(frame.length);
    this.#file.write(prefix);
    this.#file.write(frame);
  }
}

function* framesOf(path: string, length: number): Generator<unknown, undefined> {
  const fd = fs.openSync(path, 'r');
  let position = 0;
  const take = (count: number): Buffer => {
    const bytes = Buffer.alloc(Math.min(count, length - position));
    fs.readSync(fd, bytes, 0, bytes.length, position);
    position += bytes.length;
    return bytes;
  };
  try {
    while (position < length) yield deserialize(take(take(PREFIX).readUInt32LE()));
  } finally {
    fs.closeSync(fd);
  }
}

/** Reads the first `length` bytes, whose mark has shown that they are ours. The entries are read as they are asked for. */
export function readJournal(path: string, length: number): { header: Header; entries: Iterator<Entry, undefined> } {
  const frames = framesOf(path, length);
  function* entries(): Generator<Entry, undefined> {
    for (const frame of frames) yield* frame as Entry[];
  }
  return { header: frames.next().value as Header, entries: entries() };
}
