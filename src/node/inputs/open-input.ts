/** Opens one input, from its description alone. */
import { fstatSync } from 'node:fs';
import { fileBytes } from '../file-bytes.js';
import type { RawSource } from '../unpack/layers.js';
import { unpacking, type NamedSource } from '../unpack/unpacking.js';
import { failing, type Input, type Origin } from './input.js';

function standardInput(name: string): RawSource & { destroy(): void } {
  // A stream does not tell its size, but after `< file` the system does.
  const stats = fstatSync(0);
  return {
    name,
    size: stats.isFile() ? stats.size : undefined,
    isPipe: true,
    [Symbol.asyncIterator]: () => process.stdin[Symbol.asyncIterator](),
    destroy: () => process.stdin.destroy(),
  };
}

/** Nothing is read yet. */
export async function openOrigin(origin: Origin): Promise<RawSource> {
  if (origin.kind === 'url') return (await import('../../input/from-url.js')).fromUrl(origin.url, origin.init);
  return origin.kind === 'file' ? fileBytes(origin.path) : standardInput(origin.name);
}

/** Nothing is read yet, and what cannot be is a fatal fault of the read. */
export async function openInput(input: Input): Promise<NamedSource> {
  if ('fault' in input) return failing(input.name, input.fault);
  const raw = await openOrigin(input.origin);
  return input.entry ? (await import('./archive.js')).openEntry(raw, input.entry) : unpacking(raw);
}
