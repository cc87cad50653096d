/** A file that outlives a killed run. A checkpoint marks how much of it counts, and the next run cuts it back to that. */
import fs from 'node:fs';
import { promisify } from 'node:util';
import { fingerprint, SAMPLE } from '../../checkpoint/fingerprints.js';
import { cannotWrite, writing } from '../exit.js';
import { descriptorStream } from '../output/descriptor-stream.js';
import { inheritAccess, type OutputFile } from '../output/output-file.js';
import { Output } from '../output/output.js';

export interface Mark {
  /** In bytes. */
  readonly length: number;
  /** The fingerprint of the bytes just before that. */
  readonly sample: string;
}

export interface KeptPlace {
  /** What to call it in a message. */
  readonly name: string;
  readonly path: string;
  /** Where it goes when it is whole. Without one it is the user's own file, which is written where it is. */
  readonly destination?: string;
  /** The file whose owner and mode it is to have. */
  readonly like?: fs.Stats;
}

export const syncFile = promisify(fs.fdatasync);

function sampleOf(fd: number, length: number): string {
  const bytes = new Uint8Array(Math.min(length, SAMPLE));
  return fingerprint(bytes.subarray(0, fs.readSync(fd, bytes, 0, bytes.length, length - bytes.length)));
}

export function hasMark(path: string, { length, sample }: Mark): boolean {
  if (!fs.existsSync(path)) return false;
  const fd = writing(path, () => fs.openSync(path, 'r'));
  try {
    return fs.fstatSync(fd).size >= length && sampleOf(fd, length) === sample;
  } finally {
    fs.closeSync(fd);
  }
}

function openAt({ path, destination, like }: KeptPlace, mark: Mark | undefined): number {
  if (mark || destination === undefined) {
    if (fs.existsSync(path)) fs.truncateSync(path, mark?.length ?? 0);
    return fs.openSync(path, 'a+');
  }
  // What has this name may be a link to a file that is not ours.
  fs.rmSync(path, { force: true });
  const fd = fs.openSync(path, 'ax+', like?.mode);
  if (like) inheritAccess(fd, like);
  return fd;
}

export class KeptFile implements OutputFile {
  readonly output: Output;
  readonly isAtomic: boolean;
  readonly isBegun: boolean;
  readonly #place: KeptPlace;
  readonly #fd: number;
  /** With what is still on its way to the file. */
  #length: number;

  /** With no mark it starts empty. It stays open until the process ends. */
  constructor(place: KeptPlace, mark: Mark | undefined) {
    this.#place = place;
    this.#fd = writing(place.name, () => openAt(place, mark));
    this.#length = mark?.length ?? 0;
    this.output = new Output(descriptorStream(this.#fd), place.name);
    this.isAtomic = place.destination !== undefined;
    this.isBegun = this.#length > 0;
  }

  write(chunk: string | Uint8Array): unknown {
    this.#length += Buffer.byteLength(chunk);
    return this.output.write(chunk);
  }

  /** Of what has been written up to this call, once the system has that. More may be written meanwhile. */
  async mark(): Promise<Mark> {
    const length = this.#length;
    await this.output.finish();
    // The lock does not reach another machine or container.
    const { size, nlink } = fs.fstatSync(this.#fd);
    if (size < length || size > this.#length || nlink === 0) {
      throw new Error(`another process has changed ${this.#place.name}`);
    }
    return { length, sample: sampleOf(this.#fd, length) };
  }

  /** Puts what has been marked on the disk. */
  sync(): Promise<void> {
    return syncFile(this.#fd).catch((cause: unknown) => Promise.reject(cannotWrite(this.#place.name, cause)));
  }

  async finish(): Promise<void> {
    await this.mark();
    await this.sync();
  }

  async commit(): Promise<void> {
    const { name, path, destination } = this.#place;
    await this.finish();
    if (destination !== undefined) writing(name, () => fs.renameSync(path, destination));
  }

  /** Only the run's end tells whether it is still needed. */
  discard(): void {}
}
