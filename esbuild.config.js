/**
 * Bundles src/ into dist/, here or in the folder given as an argument. tsc checks the types and writes the declarations.
 * Node spends about a millisecond on each module that it loads, which would be most of the command's time on a small file.
 */
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';
import { characterEntities } from 'character-entities';
import { build } from 'esbuild';

const ROOT = import.meta.dirname;
const OUT = resolve(process.argv[2] ?? ROOT, 'dist');

/** The libraries that every start of the command needs. They are bundled into it; all others stay imports. */
const IN_COMMAND = ['character-entities', 'commander', 'fastest-levenshtein', 'get-east-asian-width', 'sax'];

/** What the command imports only when it is needed. It is built apart, under these names. */
const ON_DEMAND = {
  'on-demand/infer': 'src/cli/infer.ts',
  'on-demand/explain': 'src/cli/explain.ts',
  'on-demand/jobs': 'src/cli/jobs/index.ts',
  'on-demand/thread': 'src/cli/jobs/thread.ts',
  'on-demand/resume': 'src/cli/resume/index.ts',
  'on-demand/html': 'src/report/html/index.ts',
  'on-demand/tables': 'src/cli/output/tables.ts',
  'on-demand/csv': 'src/output/encoders/csv.ts',
  'on-demand/parquet': 'src/output/encoders/parquet/index.ts',
  'on-demand/archive': 'src/node/inputs/archive.ts',
  'on-demand/folder': 'src/node/inputs/folder.ts',
  'on-demand/from-url': 'src/input/from-url.ts',
  'on-demand/decompress': 'src/node/unpack/decompress.ts',
  'on-demand/only-data-file': 'src/node/unpack/only-data-file.ts',
  'on-demand/queue-submit': 'src/cli/queue/submit.ts',
  'on-demand/queue-worker': 'src/cli/queue/worker.ts',
  'on-demand/queue-thread': 'src/cli/queue/queue-thread.ts',
  'on-demand/model-file': 'src/model-file/index.ts',
};

const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
const sourceOf = (path) => path.replace(/^(?:\.\/)?dist\//, 'src/').replace(/\.js$/, '.ts');
const { exports, bin } = manifestOf(ROOT);
const ENTRIES = Object.values(exports).filter((path) => path.endsWith('.js'));

/** sax's index also defines a web stream, for which Node takes 5 ms to load its own. We use only the parser. */
function takeOnlySaxParser({ onResolve }) {
  const path = fileURLToPath(new URL('parser.js', import.meta.resolve('sax/raw')));
  onResolve({ filter: /^sax$/ }, () => ({ path }));
}

/** Few reads meet an HTML entity. V8 passes over a string far sooner than over an object of 2,000 names. */
function parseEntitiesOnDemand({ onLoad }) {
  const contents = `let table;
    const parsed = () => (table ??= JSON.parse(${JSON.stringify(JSON.stringify(characterEntities))}));
    export const characterEntities = new Proxy({}, {
      get: (_, name) => parsed()[name],
      getOwnPropertyDescriptor: (_, name) => Object.getOwnPropertyDescriptor(parsed(), name),
    });`;
  onLoad({ filter: /[\\/]character-entities[\\/]index\.js$/ }, () => ({ contents }));
}

/** commander needs child_process only for a feature that we leave alone. */
function loadChildProcessOnDemand({ onResolve, onLoad }) {
  const contents = "module.exports = new Proxy({}, { get: (_, name) => require('child_process')[name] });";
  onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
    importer.includes('commander') ? { path, namespace: 'on-demand' } : null,
  );
  onLoad({ filter: /./, namespace: 'on-demand' }, () => ({ contents }));
}

function leaveOnDemandOut({ onResolve }) {
  onResolve({ filter: /^\./ }, ({ path, kind, resolveDir }) => {
    const source = sourceOf(join(resolveDir, path));
    const name = Object.keys(ON_DEMAND).find((name) => join(ROOT, ON_DEMAND[name]) === source);
    return name && kind === 'dynamic-import' ? { path: `../${name}.js`, external: true } : null;
  });
}

function leaveOtherPackagesOut({ onResolve }) {
  onResolve({ filter: /^[^.]/ }, ({ path, kind }) =>
    kind === 'entry-point' || IN_COMMAND.includes(path) ? null : { external: true },
  );
}

const COMMON = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: 'node',
  target: 'es2023',
  // V8 builds the character sets of such a literal twice: when it parses the file, and when the pattern first runs.
  supported: { 'regexp-unicode-property-escapes': false },
  // Puts constants in place. In a bundle they would be variables, which V8 must load each time.
  minifySyntax: true,
  write: false,
};

const MODULES = { ...COMMON, outdir: OUT, format: 'esm', splitting: true, packages: 'external' };

const LIBRARY = {
  ...MODULES,
  entryPoints: Object.fromEntries(ENTRIES.map((path) => [path.slice('./dist/'.length, -'.js'.length), sourceOf(path)])),
};

/** Built with the library, these would cut it into some eighty chunks, and a program would have to load half of them. */
const COMMAND_PARTS = { ...MODULES, entryPoints: ON_DEMAND, chunkNames: 'on-demand/[name]-[hash]' };

/** CommonJS spares the command the start of Node's loader of ES modules. */
const LAUNCHER = {
  ...COMMON,
  entryPoints: ['src/cli/launch.ts'],
  outfile: join(OUT, '..', bin.millrace),
  format: 'cjs',
  define: { 'import.meta.url': '__filename' },
};

/** One function, with its own copy of the core. The launcher calls it. */
const COMMAND = {
  ...LAUNCHER,
  entryPoints: ['src/cli/main.ts'],
  outfile: join(OUT, 'cli/command.js'),
  banner: { js: '(function (require, importModule, __filename) {' },
  footer: { js: '})' },
  // Names stay for stack traces, and lines stay short, as Node prints the one that threw.
  minifyWhitespace: true,
  lineLimit: 160,
  plugins: [
    takeOnlySaxParser,
    parseEntitiesOnDemand,
    loadChildProcessOnDemand,
    leaveOnDemandOut,
    leaveOtherPackagesOut,
  ].map((setup) => ({
    name: setup.name,
    setup,
  })),
};

function licenceOf(name) {
  const folder = join(ROOT, 'node_modules', name);
  const file = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  return `# ${name} ${manifestOf(folder).version}\n\n${readFileSync(join(folder, file), 'utf8')}`;
}

/** esbuild imports chunks for their side effects. Ours have none, and users' bundlers would warn of each import. */
const withoutBareImports = (code) => code.replace(/^import "[./]+chunk-\w+\.js";\n/gm, '');

function writeModule({ path, text }) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, withoutBareImports(text), { mode: text.startsWith('#!') ? 0o755 : 0o644 });
}

/** The launcher knows the name of the compiled code, and reads the text as Latin-1, which is quickest. */
function writeCommand(text) {
  if (/[^\0-\x7f]/.test(text)) throw new Error('the command has a character that is not ASCII: write it as an escape');
  const cache = `command-${process.versions.v8}-${process.platform}-${process.arch}.cache`;
  writeFileSync(COMMAND.outfile, text);
  writeFileSync(
    join(OUT, 'cli', cache),
    new Script(text, { filename: 'millrace/dist/cli/command.js' }).createCachedData(),
  );
}

const builds = await Promise.all([LIBRARY, LAUNCHER, COMMAND_PARTS].map((options) => build(options)));
const [{ text: command }] = (await build(COMMAND)).outputFiles;
// A chunk's name changes with its content, so those of earlier builds would pile up.
rmSync(OUT, { recursive: true, force: true });
builds.flatMap(({ outputFiles }) => outputFiles).forEach(writeModule);
writeCommand(command.replace(/\bimport\((?=\s*")/g, 'importModule('));
writeFileSync(join(dirname(COMMAND.outfile), 'package.json'), '{ "type": "commonjs" }\n');
writeFileSync(join(dirname(COMMAND.outfile), 'THIRD-PARTY-LICENSES.md'), IN_COMMAND.map(licenceOf).join('\n\n'));
