/** `npm run kernels`: compiles the kernels, and embeds each in a module that git ignores. */
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const FORMATS = 'src/formats';
const KERNELS = ['xml', 'json'];
/** The kernels are compiled from these files. */
const SOURCE = /(?:assembly[\\/].*|token|memory-map|expectations)\.ts$/;
/** The warning that is turned off is about vectors that cross to JavaScript, which none does. */
const FLAGS = '-O3 --noAssert --runtime stub --enable simd --importMemory --noExportMemory --disableWarning 112';
const FEATURES = ['MutableGlobals', 'SignExt', 'NontrappingFPToInt', 'BulkMemory', 'BulkMemoryOpt', 'SIMD128'];
/** In expressions. */
const INLINED_SIZE = 500;

function hashOfSources() {
  const files = readdirSync(FORMATS, { recursive: true }).filter((file) => SOURCE.test(file));
  const hash = createHash('sha256').update(readFileSync(import.meta.filename));
  for (const file of files.sort()) hash.update(readFileSync(join(FORMATS, file)));
  return hash.digest('hex');
}

async function compile(entry) {
  const { main } = await import('assemblyscript/asc');
  let binary;
  const output = { stderr: process.stderr, writeFile: (_, content) => void (binary = content) };
  const { error } = await main([entry, ...FLAGS.split(' '), '--outFile', 'kernel.wasm'], output);
  if (error) throw error;
  return binary;
}

/** The kernels are many small functions, and V8 inlines none. The compiler's own pass takes only the smallest. */
async function inline(binary) {
  const { default: binaryen } = await import('assemblyscript/binaryen');
  const features = FEATURES.reduce((all, name) => all | binaryen.Features[name], 0);
  const module = binaryen.readBinaryWithFeatures(binary, features);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setFlexibleInlineMaxSize(INLINED_SIZE);
  binaryen.setAllowInliningFunctionsWithLoops(true);
  module.optimize();
  return module.emitBinary();
}

const header = `// Made by \`npm run kernels\` from sources with the hash ${hashOfSources()}.`;
for (const name of KERNELS) {
  const folder = join(FORMATS, name, 'fast-lane');
  const target = join(folder, 'binary.generated.ts');
  if (existsSync(target) && readFileSync(target, 'utf8').startsWith(header)) continue;
  const base64 = Buffer.from(await inline(await compile(join(folder, 'assembly/index.ts')))).toString('base64');
  // The annotation keeps the text out of the declaration file.
  writeFileSync(target, `${header}\nexport const BINARY: string = '${base64}';\n`);
}
