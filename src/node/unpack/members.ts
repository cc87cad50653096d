import type { ByteReader } from './byte-reader.js';
import type { Damage, Member } from './member.js';
import type { ArchiveKind } from './packing.js';
import { tarMembers } from './tar.js';
import { zipMembers } from './zip-stream.js';

/** Goes through an archive from where the reader stands, which is at a header. */
export function membersOf(kind: ArchiveKind, reader: ByteReader): AsyncGenerator<Member | Damage, void> {
  return kind === 'zip' ? zipMembers(reader) : tarMembers(reader);
}
