/** What the readers of zip and tar give. */

/** What a zip says of an entry's data. */
export interface ZipHeader {
  readonly flags: number;
  readonly method: number;
  readonly crc: number;
  readonly packedSize: number;
  readonly size: number;
}

/** An entry of an archive, as plain data by which it is found again. */
export interface Entry {
  /** Only ever text: it is never joined to a folder, nor opened. */
  readonly path: string;
  /** Where its header starts in the archive, once that is decompressed. */
  readonly offset: number;
  /** In bytes, where that is known ahead. */
  readonly size: number | undefined;
  /** What the directory at the end of a zip says, if that was read. `end` is where the next thing in the zip starts. */
  readonly listed?: ZipHeader & { readonly end: number };
}

/** An entry that is met on the way through an archive. */
export interface Member {
  readonly entry: Entry;
  /** False for a link or a device. Folders are not given at all. */
  readonly isFile: boolean;
  /** They can be read once, until the next member is asked for. */
  readonly bytes: AsyncIterable<Uint8Array, void>;
}

/** Damage that the way through an archive leads past. */
export interface Damage {
  readonly error: Error;
}
