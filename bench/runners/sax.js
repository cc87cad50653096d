import { createReadStream } from 'node:fs';
import { createGunzip } from 'node:zlib';
import { parser } from 'sax';
import { createBuilder } from './builder.js';

/** sax reads no DTD, so it is told what that declares. It is spared the work of resolving namespaces. */
function declare(sax, open, { entities, defaults }) {
  Object.assign(sax.ENTITIES, entities);
  sax.onopentag = (tag) => {
    for (const name in defaults[tag.name]) tag.attributes[name] ??= defaults[tag.name][name];
    open(tag);
  };
}

export async function run({ file, path, declared }, emit) {
  const builder = createBuilder(path.at(-1), emit);
  const sax = parser(true);
  sax.onopentag = builder.open;
  sax.ontext = sax.oncdata = builder.text;
  sax.onclosetag = builder.close;
  if (declared) declare(sax, builder.open, declared);
  const bytes = createReadStream(file);
  for await (const chunk of file.endsWith('.gz') ? bytes.pipe(createGunzip()) : bytes) sax.write(chunk);
  sax.close();
}
