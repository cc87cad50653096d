/** Finds what the name of an output stands for, before anything is opened. */
import fs from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { writing } from '../exit.js';

export const STANDARD_OUTPUT = 1;
export const STANDARD_ERROR = 2;

const DESCRIPTORS: ReadonlyMap<string, number> = new Map([
  ['/dev/stdin', 0],
  ['/dev/stdout', STANDARD_OUTPUT],
  ['/dev/stderr', STANDARD_ERROR],
]);
/** A descriptor's name, once the links in its folder are resolved. It captures the process, and the number. */
const DESCRIPTOR = /^\/(?:dev|proc\/(\d+)(?:\/task\/\d+)?)\/fd\/(\d+)$/;

/** `name` is as the user gave it. */
export type OutputTarget = { readonly name: string } & (
  | { readonly kind: 'descriptor'; readonly fd: number }
  /** A device, a pipe, or what another process has open. It cannot be replaced. */
  | { readonly kind: 'special' }
  /** `path` is where the links end, whether or not a file is there. */
  | { readonly kind: 'file'; readonly path: string; readonly existing: fs.Stats | undefined }
);

/** Those of `read`. */
export interface Targets {
  readonly out: readonly OutputTarget[];
  readonly rejects: OutputTarget | undefined;
  readonly report: OutputTarget | undefined;
}

/** Follows links one at a time, as `realpath` would fail at a dangling one, and go through a descriptor. */
function endOfLinks(name: string): string {
  const folder = fs.realpathSync.native(dirname(name));
  const path = join(folder, basename(name));
  if (DESCRIPTORS.has(path) || DESCRIPTOR.test(path)) return path;
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  const link = fs.readlinkSync(path);
  // `join` would cancel a `..` against a name that may be a link.
  return endOfLinks(isAbsolute(link) ? link : folder + sep + link);
}

function descriptorAt(path: string): number | undefined {
  const [, owner, fd] = DESCRIPTOR.exec(path) ?? [];
  // In a container, /proc may know this process by another number than it does itself.
  const isOurs = fd !== undefined && (owner === undefined || owner === fs.readlinkSync('/proc/self'));
  return isOurs ? Number(fd) : DESCRIPTORS.get(path);
}

function findTarget(name: string): OutputTarget {
  if (name === '-') return { name: 'standard output', kind: 'descriptor', fd: STANDARD_OUTPUT };
  // This also refuses a circle of links.
  const existing = fs.statSync(name, { throwIfNoEntry: false });
  const path = endOfLinks(name);
  const fd = descriptorAt(path);
  if (fd !== undefined) {
    // Were it closed, the next file that we open could take its number.
    fs.fstatSync(fd);
    return { name, kind: 'descriptor', fd };
  }
  const isSpecial = DESCRIPTOR.test(path) || (existing ? !existing.isFile() : name.endsWith(sep));
  return isSpecial ? { name, kind: 'special' } : { name, kind: 'file', path, existing };
}

/** `-` is standard output. It throws if nothing can be written there. */
export function outputTarget(name: string): OutputTarget {
  return writing(name, () => findTarget(name));
}
