import { fileURLToPath } from 'node:url';
import { fileBytes } from './file-bytes.js';
import { unpackedWhenRead } from './unpack/unpacking.js';

/** A file as a source. It is opened anew for each read, so it can be read again. */
export interface FileSource extends AsyncIterable<Uint8Array> {
  /** The path, as it was given. */
  readonly name: string;
  /** In bytes, as it is now. Undefined for a pipe, or a file that cannot be reached. */
  readonly size: number | undefined;
}

/**
 * A source for a file. Nothing is opened until it is read; a file that cannot be is a fatal `input/io`. A read unpacks
 * bzip2, xz and zstd, and a zip or tar that holds one data file. Iterated by hand, it gives the file's own bytes.
 */
export function fromFile(path: string | URL): FileSource {
  return unpackedWhenRead(fileBytes(typeof path === 'string' ? path : fileURLToPath(path)));
}
