/** The files that `read` writes its records to. They appear together, or not at all. */
import fs from 'node:fs';
import { dirname, resolve } from 'node:path';
import { writing } from '../exit.js';
import { onInterrupt } from '../interrupt.js';
import type { Streams } from '../standard-streams.js';
import type { Choices } from './choices.js';
import { type OpenFile, openWhole, type OutputFile } from './output-file.js';
import { outputTarget, type OutputTarget } from './output-target.js';

/** Makes a folder, and those above it. The function that it gives takes back the new ones that have stayed empty. */
function makeFolder(name: string): () => void {
  const outermost = writing(name, () => fs.mkdirSync(name, { recursive: true }));
  if (outermost === undefined) return () => undefined;
  const remove = (): void => {
    try {
      for (let path = resolve(name); path.startsWith(resolve(outermost)); path = dirname(path)) fs.rmdirSync(path);
    } catch {
      // It has files now.
    }
  };
  const release = onInterrupt(remove);
  return () => {
    remove();
    release();
  };
}

/** Call `discard` however the command ends. */
export class RecordFiles {
  readonly opened: OutputFile[] = [];
  #removeFolder?: () => void;

  /** Makes their folder, and finds what their names stand for. */
  find({ folder, files }: Choices): OutputTarget[] {
    if (folder !== undefined) this.#removeFolder = makeFolder(folder);
    return files.map(({ name }) => outputTarget(name));
  }

  open(targets: readonly OutputTarget[], streams: Streams, open: OpenFile = openWhole): void {
    for (const target of targets) this.opened.push(open(target, streams));
  }

  get isAtomic(): boolean {
    return this.opened.some((file) => file.isAtomic);
  }

  /** Whatever can fail for want of room comes before the first file takes its name. */
  async commit(): Promise<void> {
    for (const file of this.opened) await file.finish();
    for (const file of this.opened) await file.commit();
  }

  discard(): void {
    for (const file of this.opened) file.discard();
    this.#removeFolder?.();
  }
}
