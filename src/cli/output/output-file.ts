/** Opens the places that `read` writes records and rejects to. */
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { areSame, descriptorStream } from './descriptor-stream.js';
import { writing } from '../exit.js';
import { onInterrupt } from '../interrupt.js';
import { Output, type OutputSink } from './output.js';
import { type OutputTarget, STANDARD_ERROR, STANDARD_OUTPUT } from './output-target.js';
import type { Streams } from '../standard-streams.js';

export interface OutputFile extends OutputSink {
  /** Whether nothing shows under the file's name before `commit`. */
  readonly isAtomic: boolean;
  /** Whether it has bytes from an earlier run. */
  readonly isBegun?: boolean;
  /** Waits until all is written, and throws if it could not be. */
  finish(): Promise<void>;
  /** Finishes the file, and puts it in its place. */
  commit(): Promise<void>;
  /** Takes back what has not been committed, where it can be. */
  discard(): void;
}

export type OpenFile = (target: OutputTarget, streams: Streams) => OutputFile;

function streamTo(fd: number, name: string): OutputSink {
  const output = new Output(descriptorStream(fd), name);
  return { output, write: (chunk) => output.write(chunk) };
}

/** After `3>&1`, two writers would tear each other's lines. */
function streamOf(fd: number, name: string, { stdout, stderr }: Streams): OutputSink {
  const isSameAs = (other: number): boolean => fd === other || (fd > STANDARD_ERROR && areSame(fd, other));
  return isSameAs(STANDARD_OUTPUT) ? stdout : isSameAs(STANDARD_ERROR) ? stderr : streamTo(fd, name);
}

/** A file that grows as it is written. It stays open until the process ends. */
export function openGrowing(target: OutputTarget, streams: Streams): OutputFile {
  const { name, kind } = target;
  const open = (): number => writing(name, () => fs.openSync(name, kind === 'file' ? 'w' : 'a'));
  const stream = streamOf(kind === 'descriptor' ? target.fd : open(), name, streams);
  const finish = (): Promise<void> => stream.output.finish();
  return { ...stream, isAtomic: false, finish, commit: finish, discard: () => undefined };
}

function tryToGive(fd: number, uid: number, gid: number): boolean {
  try {
    fs.fchownSync(fd, uid, gid);
    return true;
  } catch {
    return false;
  }
}

export function inheritAccess(fd: number, { uid, gid, mode }: fs.Stats): void {
  // Only root may give a file away, but anyone may keep a group that they are in.
  if (!tryToGive(fd, uid, gid)) tryToGive(fd, -1, gid);
  // The umask has had its say on the mode, and a new owner has cleared its set-id bits.
  fs.fchmodSync(fd, mode);
}

/** A draft beside the target is renamed over it, which is atomic within one file system. */
function openDraft({ name, path, existing }: OutputTarget & { kind: 'file' }): OutputFile {
  if (existing) fs.accessSync(path, fs.constants.W_OK);
  const draft = join(dirname(path), `.${basename(path).slice(0, 50)}.${crypto.randomUUID()}.tmp`);
  const remove = (): void => fs.rmSync(draft, { force: true });
  const release = onInterrupt(remove);
  const fd = fs.openSync(draft, 'wx', existing?.mode);
  if (existing) inheritAccess(fd, existing);
  const stream = streamTo(fd, name);
  const close = async (): Promise<void> => {
    await stream.output.finish();
    writing(name, () => {
      fs.fsyncSync(fd);
      fs.closeSync(fd);
    });
  };
  let closing: Promise<void> | undefined;
  const finish = (): Promise<void> => (closing ??= close());
  return {
    ...stream,
    isAtomic: true,
    finish,
    async commit() {
      await finish();
      writing(name, () => fs.renameSync(draft, path));
    },
    discard() {
      remove();
      release();
    },
  };
}

/** A file that appears whole or not at all. What cannot be replaced is written as it is. */
export function openWhole(target: OutputTarget, streams: Streams): OutputFile {
  return target.kind === 'file' ? writing(target.name, () => openDraft(target)) : openGrowing(target, streams);
}
