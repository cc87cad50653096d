/** Finds the data files under a folder. A link to a folder is never followed, so a walk cannot loop or wander off. */
import type { Dirent } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { sep } from 'node:path';
import type { Fault } from '../../diagnostics/fault.js';
import type { Remark } from '../../input/listing.js';
import { faultOf } from '../../input/source-error.js';
import { isHidden, noDataFile, Sieve } from './data-files.js';
import type { Folder, Input } from './input.js';

/** What was met, by its path from the folder on, with `/` between the names. */
interface Met {
  readonly path: string;
  readonly isFile: boolean;
  readonly fault?: Fault;
}

/** A link that leads nowhere counts, so that its read says what is missing. */
async function isFile(entry: Dirent, path: string): Promise<boolean> {
  if (!entry.isSymbolicLink()) return entry.isFile();
  return (await stat(path).catch(() => undefined))?.isFile() ?? true;
}

async function collect(fullPath: (path: string) => string, folder: string, all: Met[]): Promise<void> {
  let entries: Dirent[] = [];
  try {
    entries = await readdir(fullPath(folder), { withFileTypes: true });
  } catch (error) {
    all.push({ path: folder, isFile: false, fault: faultOf(error) });
  }
  for (const entry of entries) {
    const path = folder + entry.name;
    if (!entry.isDirectory()) all.push({ path, isFile: await isFile(entry, fullPath(path)) });
    else if (isHidden(path)) all.push({ path: `${path}/`, isFile: false });
    else await collect(fullPath, `${path}/`, all);
  }
}

export async function walk(root: string): Promise<Folder> {
  // `join` would drop a `..`, which behind a link leads elsewhere.
  const start = root.endsWith('/') || root.endsWith(sep) ? root : root + sep;
  const fullPath = (path: string): string => start + path.replaceAll('/', sep);
  const [all, sieve]: [Met[], Sieve] = [[], new Sieve()];
  await collect(fullPath, '', all);
  // By code units, so that the order is the same in every locale.
  const contents = all
    .sort((a, b) => (a.path < b.path ? -1 : 1))
    .flatMap(({ path, isFile, fault }): (Input | Remark)[] => {
      const name = fullPath(path);
      if (fault) return [{ name, fault }];
      return sieve.takes(path, isFile) ? [{ name, origin: { kind: 'file', path: name } }] : [];
    });
  if (contents.length === 0) contents.push({ name: root, fault: noDataFile('folder') });
  const remark = sieve.remark();
  return { kind: 'folder', contents: remark ? [{ name: root, remark }, ...contents] : contents };
}
