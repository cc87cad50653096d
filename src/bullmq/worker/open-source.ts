/** Opens a job's source, within the worker's bounds. */
import { fromUrl } from '../../input/from-url.js';
import { CHECK_URL, type Checking } from '../../input/http/exchange.js';
import { bytesOf, OPEN_RANGE, openRange, type Seeking } from '../../input/source.js';
import { fileBytes } from '../../node/file-bytes.js';
import type { RawSource } from '../../node/unpack/layers.js';
import { type JobData, Refusal } from '../jobs.js';
import { type Bounds, checkOrigin, underRoot } from './guards.js';

/** In bytes. A read looks a little past its end. */
const LOOK_AHEAD = 1024;

/** A range that fails tells no reason. A plain request does. */
async function failureOfRange(raw: RawSource): Promise<never> {
  const chunks = bytesOf(raw);
  await chunks.next();
  await chunks.return(undefined);
  throw new Error('the server did not send the range that was asked for');
}

/** A read asks for all from its start on, and hangs up at its end. This asks up to `limit`, and for more only if need be. */
function inRanges(raw: RawSource, size: number | undefined, limit: number): RawSource & Seeking {
  async function* range(start: number, end = Infinity): AsyncGenerator<Uint8Array> {
    for (let [position, stop] = [start, start]; position === stop && position < end;) {
      stop = Math.min(position < limit ? limit : 2 * position - limit + LOOK_AHEAD, end);
      for await (const chunk of (await openRange(raw, position, stop)) ?? (await failureOfRange(raw))) {
        position += chunk.length;
        yield chunk;
      }
    }
  }
  return {
    name: raw.name,
    size,
    [Symbol.asyncIterator]: () => range(0),
    [OPEN_RANGE]: (start, end) => Promise.resolve(range(start, end)),
  };
}

function openUrl(job: JobData, bounds: Bounds, refuse: (refusal: unknown) => void): RawSource {
  const { source, from, until, stallTimeout } = job;
  checkOrigin(bounds, new URL(source.address));
  const checking: Checking = {
    [CHECK_URL](url) {
      try {
        checkOrigin(bounds, url);
      } catch (refusal) {
        refuse(refusal);
        throw refusal;
      }
    },
  };
  const raw = fromUrl(source.address, { ...checking, stallTimeout: stallTimeout ?? undefined });
  if (job.kind === 'read' && !from && !until) return raw;
  return inRanges(raw, source.size ?? undefined, (until?.location.offset ?? Infinity) + LOOK_AHEAD);
}

/** `refuse` hears of a redirect that leads out of bounds, which the read would take for a mere failure. */
export function openSource(job: JobData, bounds: Bounds, refuse: (refusal: unknown) => void): RawSource {
  const { kind, address, name } = job.source;
  if (kind === 'url') return openUrl(job, bounds, refuse);
  const raw = fileBytes(underRoot(bounds, address));
  if (raw.isPipe) throw new Refusal(`${address} is no regular file`);
  return Object.assign(raw, { name });
}
