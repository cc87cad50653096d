/** The files that `read` writes. */
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { cannotWrite } from './exit.js';
import { onInterrupt } from './interrupt.js';
import { Output } from './output.js';

/** Room for a few batches, so that reading and writing overlap. */
const BUFFERED_BYTES = 256 * 1024;
/** Names for a stream that is already open, even where a file is behind it. */
const OPEN_STREAM = /^\/dev\/(stdout$|stderr$|fd\/)/;

export interface OutputFile {
  readonly output: Output;
  /** Whether nothing shows under the file's name before `commit`. */
  readonly isAtomic: boolean;
  /** Finishes the file, and puts it in its place. */
  commit(): Promise<void>;
  /** Takes back what has not been committed, where it can be. */
  discard(): void;
}

function naming<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

function outputTo(fd: number, path: string): Output {
  const stream = fs.createWriteStream(path, { fd, autoClose: false, highWaterMark: BUFFERED_BYTES });
  // The output learns of a failure from the write's callback.
  stream.on('error', () => undefined);
  return new Output(stream, path);
}

/** A file that grows as it is written. It stays open until the process ends. */
export function openPlain(path: string): OutputFile {
  const fd = naming(path, () => fs.openSync(path, OPEN_STREAM.test(path) ? 'a' : 'w'));
  const output = outputTo(fd, path);
  return { output, isAtomic: false, commit: () => output.finish(), discard: () => undefined };
}

/** A draft beside the target is renamed over it, which is atomic within one file system. */
function openDraft(path: string, existing: fs.Stats | undefined): OutputFile {
  const target = existing ? fs.realpathSync(path) : path;
  if (existing) fs.accessSync(target, fs.constants.W_OK);
  const draft = join(dirname(target), `.${basename(target).slice(0, 50)}.${crypto.randomUUID()}.tmp`);
  const remove = (): void => fs.rmSync(draft, { force: true });
  const release = onInterrupt(remove);
  const fd = fs.openSync(draft, 'wx', existing?.mode);
  // The umask has had its say on a mode that was already chosen.
  if (existing) fs.fchmodSync(fd, existing.mode);
  const output = outputTo(fd, path);
  return {
    output,
    isAtomic: true,
    async commit() {
      await output.finish();
      naming(path, () => {
        fs.fsyncSync(fd);
        fs.closeSync(fd);
        fs.renameSync(draft, target);
      });
    },
    discard() {
      remove();
      release();
    },
  };
}

/** A file that appears whole or not at all. A device or a pipe cannot be replaced, and is written as it is. */
export function openWhole(path: string): OutputFile {
  const existing = naming(path, () => fs.statSync(path, { throwIfNoEntry: false }));
  if (OPEN_STREAM.test(path) || (existing && !existing.isFile())) return openPlain(path);
  return naming(path, () => openDraft(path, existing));
}
