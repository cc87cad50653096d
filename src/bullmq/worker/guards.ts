/** Keeps a worker to the folders and the origins that it was given, whatever a job names. */
import { realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { reasonOf } from '../../node/system-error.js';
import { Refusal } from '../jobs.js';

/** It is plain data, for any thread. */
export interface Bounds {
  /** With their links resolved. */
  readonly roots: readonly string[];
  readonly origins: readonly string[];
}

function rootOf(given: string): string {
  try {
    const root = realpathSync.native(given);
    if (statSync(root).isDirectory()) return root;
  } catch (cause) {
    throw new Error(`cannot use the root ${given}: ${reasonOf(cause)}`, { cause });
  }
  throw new Error(`cannot use the root ${given}: it is no folder`);
}

function originOf(given: string): string {
  const url = URL.canParse(given) ? new URL(given) : undefined;
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) return url.origin;
  throw new TypeError('an origin is a scheme, a host and perhaps a port, such as https://data.example.com');
}

export function boundsOf(roots: readonly string[], origins: readonly string[]): Bounds {
  return { roots: roots.map(rootOf), origins: origins.map(originOf) };
}

/** Of a path that leads nowhere it resolves what there is, so that a refusal does not tell whether a file exists. */
function resolved(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(resolved(dirname(path)), basename(path));
  }
}

/** Gives the path with its links resolved, which is the one to open. */
export function underRoot({ roots }: Bounds, path: string): string {
  // Where a link leads nowhere, `..` may cancel it and bring out another that is still to be resolved.
  const real = isAbsolute(path) ? resolved(resolved(path)) : undefined;
  if (real && roots.some((root) => (real + sep).startsWith(root.endsWith(sep) ? root : root + sep))) return real;
  throw new Refusal(`${path} is not under the worker's root`);
}

export function checkOrigin({ origins }: Bounds, url: URL): void {
  if (!origins.includes(url.origin)) throw new Refusal(`the worker was not given the origin ${url.origin}`);
}
