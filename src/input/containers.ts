import { fault, type Fault } from '../diagnostics/fault.js';

/** What the name of a packed file ends in, behind the ending of its format. */
export const PACKED_ENDING = /\.(?:gz|bz2|xz|zstd?|zip)$/i;

const BY_NODE = 'read it through fromFile, fromUrl or sourcesAt of millrace/node, or unpack it first';

/** Its mark lies too far in to wait for, so as a rule it is known by its text, when the format is looked for. */
export const TAR_ARCHIVE = {
  found: 'a tar archive',
  advice: `${BY_NODE}, as with tar -xOf ARCHIVE FILE`,
};

const CONTAINERS: readonly [start: RegExp, found: string, advice: string][] = [
  [/^PK(\x03\x04|\x05\x06|\x07\x08)/, 'a zip archive', `${BY_NODE}, as with unzip -p`],
  [/^BZh[1-9]/, 'bzip2 data', `${BY_NODE}, as with bzip2 -dc`],
  [/^\xfd7zXZ/, 'xz data', `${BY_NODE}, as with xz -dc`],
  [/^\x28\xb5\x2f\xfd/, 'zstd data', `${BY_NODE}, as with zstd -dc`],
  [/^7z\xbc\xaf\x27/, 'a 7z archive', 'unpack it first'],
  [/^Rar!\x1a/, 'a RAR archive', 'unpack it first'],
  [/^\x1f\x8b/, 'gzip data', 'unpack it first: read unpacks one layer of gzip, and createParser none'],
  [/^%PDF-/, 'a PDF document', 'ask for the data as XML or JSON'],
  [/^\xd0\xcf\x11\xe0/, 'an old Office document', 'export the data as XML or JSON'],
  // A first name of one letter, with its padding, would pass for UTF-32.
  [/^\w\0{4}/, TAR_ARCHIVE.found, TAR_ARCHIVE.advice],
];

/** How many bytes tell all containers apart. */
export const CONTAINER_MARK = 5;

/** Names a file that is no text at all, from its first bytes as characters. */
export function recogniseContainer(head: string): Fault | undefined {
  const match = CONTAINERS.find(([start]) => start.test(head));
  return match && fault('input/unknown-format', { found: match[1], advice: match[2] }, 0, 0);
}
