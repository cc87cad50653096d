/** What ties a checkpoint to its input and its model. Fingerprints are stored, so none of this may ever change. */
import type { Location } from '../events.js';
import type { FormatOptions } from '../formats/format.js';
import type { ByteBuffer } from '../input/byte-buffer.js';
import type { FormatName } from '../model/model.js';
import { isContainer } from '../model/pointer.js';

/** So many bytes of the input's head, and so many before the place, go into a fingerprint. */
export const SAMPLE = 4096;

/** FNV-1a of 32 bits. It guards against accidents, and not against forgery. */
export function fingerprint(bytes: Uint8Array): string {
  let hash = 0x811c9dc5 | 0;
  for (let index = 0; index < bytes.length; index++) hash = Math.imul(hash ^ bytes[index], 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

/** JSON with sorted keys, as some databases sort them, and with no member that is null. */
function canonical(value: unknown): string {
  if (!isContainer(value)) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(canonical).join()}]`;
  let members = '';
  for (const key of Object.keys(value).sort())
    if ((value[key] ?? null) !== null) members += `${members && ','}${JSON.stringify(key)}:${canonical(value[key])}`;
  return `{${members}}`;
}

export function fingerprintOfJson(value: unknown): string {
  return fingerprint(new TextEncoder().encode(canonical(value)));
}

/**
 * Of all in a model that decides what the cursor holds. Schemas, keys and references may change between two reads. A
 * setting that is added here must be null where a type does not use it, so that stored fingerprints still match.
 */
export function fingerprintOfSelectors({ types, namespaces }: FormatOptions, format: FormatName): string {
  return fingerprintOfJson(
    types.map((type) => {
      const select = type[format]?.text ?? null;
      const outer = type.outer[format === 'xml' ? 'xml' : 'json']?.fields.map(({ key, path }) => [key, path.text]);
      const texts = [select, ...(outer?.map(([, path]) => path) ?? [])].join(' ');
      const used = format === 'xml' ? [...namespaces].filter(([prefix]) => texts.includes(`${prefix}:`)) : [];
      const within = type.within.at(0) ?? null;
      return { name: type.name, select, namespaces: Object.fromEntries(used), outer: outer ?? null, within };
    }),
  );
}

/** Where the sample before a position starts: at a whole character, so that a read can seek to it. */
export function sampleStart(buffer: ByteBuffer, position: number): number {
  return buffer.boundary(Math.max(buffer.start, position - SAMPLE));
}

/** The first bytes of the text, kept after the buffer has let go of them. */
export class Head {
  /** How far it goes, as a position. */
  end = 0;
  private origin = 0;
  private readonly bytes = new Uint8Array(SAMPLE);
  private whole: string | undefined = undefined;

  /** Takes what a buffer has gained. Call it before any of that is released. */
  note(buffer: ByteBuffer): void {
    if (this.end >= SAMPLE) return;
    const start = Math.max(this.end, (this.origin = buffer.origin));
    this.end = Math.min(buffer.end, SAMPLE);
    this.bytes.set(buffer.view(start, this.end), start);
  }

  /** Whether it has all that the fingerprint for a checkpoint at a position takes. */
  reaches(position: number): boolean {
    return this.end >= Math.min(position, SAMPLE);
  }

  matches({ location, input }: { readonly location: Location; readonly input: { readonly head: string } }): boolean {
    return this.reaches(location.offset) && this.fingerprintFor(location.offset) === input.head;
  }

  fingerprintFor(position: number): string {
    const upTo = (end: number): string => fingerprint(this.bytes.subarray(this.origin, end));
    return position < SAMPLE ? upTo(position) : (this.whole ??= upTo(SAMPLE));
  }
}
