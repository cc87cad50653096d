/**
 * Bundles src/ into dist/, here or in the folder given as an argument. tsc checks the types and writes the declarations.
 *
 * Node spends about a millisecond on each module that it loads, which was most of the command's time on a small file.
 * All entry points are split from one build, so that the command and a user's model module share one copy of the core.
 */
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { characterEntities } from 'character-entities';
import { build } from 'esbuild';

const ROOT = import.meta.dirname;
const OUT = resolve(process.argv[2] ?? ROOT, 'dist');

/** The libraries that every start of the command needs. They are bundled; all others stay imports. */
const BUNDLED = ['character-entities', 'commander', 'fastest-levenshtein', 'get-east-asian-width', 'sax'];

const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

function entryPoints() {
  const { exports, bin } = manifestOf(ROOT);
  return [...Object.values(exports), ...Object.values(bin)]
    .filter((path) => path.endsWith('.js'))
    .map((path) => path.replace('dist/', 'src/').replace(/\.js$/, '.ts'));
}

/** sax's index also defines a web stream, for which Node takes 5 ms to load its own. We use only the parser. */
function takeOnlySaxParser({ onResolve }) {
  const path = fileURLToPath(new URL('parser.js', import.meta.resolve('sax/raw')));
  onResolve({ filter: /^sax$/ }, () => ({ path }));
}

/** V8 reads a table of 2,000 names several times as fast from JSON as from an object literal. */
function embedEntitiesAsJson({ onLoad }) {
  const json = JSON.stringify(JSON.stringify(characterEntities));
  const contents = `export const characterEntities = /* @__PURE__ */ JSON.parse(${json});`;
  onLoad({ filter: /[\\/]character-entities[\\/]index\.js$/ }, () => ({ contents }));
}

/** An ES module has no `require` for commander's use. It needs child_process only for a feature that we leave alone. */
function serveRequiredBuiltins({ onResolve, onLoad }) {
  onResolve({ filter: /^node:/ }, ({ path, kind }) =>
    kind === 'require-call' ? { path, namespace: 'builtin' } : null,
  );
  onLoad({ filter: /./, namespace: 'builtin' }, ({ path }) => {
    const builtin = `createRequire(process.execPath)('${path}')`;
    const onDemand = `new Proxy({}, { get: (_, name) => ${builtin}[name] })`;
    const value = path === 'node:child_process' ? onDemand : builtin;
    return { contents: `import { createRequire } from 'node:module'; module.exports = ${value};` };
  });
}

function leaveOtherPackagesOut({ onResolve }) {
  onResolve({ filter: /^[^.]/ }, ({ path, kind }) =>
    kind === 'entry-point' || BUNDLED.includes(path) ? null : { external: true },
  );
}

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

const PLUGINS = [takeOnlySaxParser, embedEntitiesAsJson, serveRequiredBuiltins, leaveOtherPackagesOut];

const { outputFiles } = await build({
  absWorkingDir: ROOT,
  entryPoints: entryPoints(),
  outdir: OUT,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'es2023',
  // V8 builds the character sets of such a literal twice: when it parses the file, and when the pattern first runs.
  supported: { 'regexp-unicode-property-escapes': false },
  // Puts constants in place. In a bundle they would be variables, which V8 must load each time.
  minifySyntax: true,
  write: false,
  plugins: PLUGINS.map((setup) => ({ name: setup.name, setup })),
});
// A chunk's name changes with its content, so those of earlier builds would pile up.
rmSync(OUT, { recursive: true, force: true });
outputFiles.forEach(writeModule);
writeFileSync(join(OUT, 'THIRD-PARTY-LICENSES.md'), BUNDLED.map(licenceOf).join('\n\n'));
