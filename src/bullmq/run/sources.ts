/** The first step of a run: it lists the sources, and notes by what a change to one would show. */
import { statSync } from 'node:fs';
import { isAbsolute, sep } from 'node:path';
import type { Fault } from '../../diagnostics/fault.js';
import { Connection } from '../../input/http/connection.js';
import { lengthOf, nameOfUrl, refusalOf } from '../../input/http/response.js';
import type { Remark } from '../../input/listing.js';
import { faultOf } from '../../input/source-error.js';
import type { Input, Origin, Place } from '../../node/inputs/input.js';
import type { JobSource } from '../jobs.js';
import { digestOf } from '../redis/address.js';

export interface Shared extends JobSource {
  readonly maySeek: boolean;
  /** What tells it from another source, and from itself at another time. */
  readonly state: string;
  /** False where the server gives nothing that would show a change. */
  readonly showsChange: boolean;
}

/** What no worker is needed for is said by the one who submits. */
export type Listed = Shared | Remark | { readonly name: string; readonly fault: Fault };

type Facts = Omit<Shared, 'number' | 'isNamed'>;

const [PARTIAL, PAST_THE_END] = [206, 416];
const AT_ONCE = 16;

class NotShared extends TypeError {
  constructor(name: string) {
    super(`workers cannot read ${name}; name files that all machines share, or URLs`);
  }
}

/** `resolve` would cancel a `..` against a name that may be a link. */
export function absolute(path: string): string {
  return isAbsolute(path) ? path : process.cwd() + sep + path;
}

function lookAtFile(path: string): Facts {
  const stats = statSync(path);
  if (!stats.isFile()) throw new NotShared(`${path}, which is no regular file`);
  const [address, { size, mtimeMs }] = [absolute(path), stats];
  const state = digestOf([address, size, mtimeMs]);
  return { kind: 'file', address, name: path, size, maySeek: true, state, showsChange: true };
}

/** It asks for one byte, as a URL that is signed for GET refuses HEAD. */
async function lookAtUrl({ url: address, init = {} }: Origin & { kind: 'url' }): Promise<Facts> {
  const url = new URL(address);
  const connection = new Connection(init, new AbortController().signal);
  try {
    const answer = await connection.ask(url, { range: 'bytes=0-0' });
    const refusal = answer.status === PAST_THE_END ? undefined : refusalOf(answer);
    if (refusal) throw refusal;
    const [etag, modified, range] = ['etag', 'last-modified', 'content-range'].map((name) => answer.headers.get(name));
    const total = /\/(\d+)$/.exec(range ?? '')?.[1];
    const maySeek = answer.status === PARTIAL;
    const size = total ? Number(total) : answer.status === 200 ? (lengthOf(answer) ?? null) : null;
    // A URL that is signed anew has another query. A strong tag shows that it is the same file.
    const state = digestOf(etag && !etag.startsWith('W/') ? [size, etag] : [size, etag, modified, url.search]);
    return { kind: 'url', address, name: nameOfUrl(url), size, maySeek, state, showsChange: !!(etag ?? modified) };
  } finally {
    connection.close();
  }
}

async function lookAt(origin: Origin, number: number, isNamed: boolean): Promise<Listed> {
  if (origin.kind === 'stdin') throw new NotShared('standard input');
  try {
    return { ...(origin.kind === 'file' ? lookAtFile(origin.path) : await lookAtUrl(origin)), number, isNamed };
  } catch (error) {
    if (error instanceof NotShared) throw error;
    return { name: origin.kind === 'file' ? origin.path : nameOfUrl(new URL(origin.url)), fault: faultOf(error) };
  }
}

/** In the order of a plain read. It throws a `TypeError` for what other machines cannot read. */
export async function listSources(places: readonly Place[]): Promise<Listed[]> {
  const items = places.flatMap((place): readonly (Origin | Input | Remark)[] =>
    place.kind === 'folder' ? place.contents : [place],
  );
  const listed: Listed[] = [];
  while (listed.length < items.length) {
    const looks = items.slice(listed.length, listed.length + AT_ONCE).map(async (item, index) => {
      if ('kind' in item) return lookAt(item, listed.length + index, true);
      return 'origin' in item ? lookAt(item.origin, listed.length + index, false) : item;
    });
    listed.push(...(await Promise.all(looks)));
  }
  return listed;
}

export function isShared(listed: Listed): listed is Shared {
  return 'address' in listed;
}
