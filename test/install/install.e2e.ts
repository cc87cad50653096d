/** `npm run test:install`. It needs git, and the registry for the package's dependencies. */
import { expect } from 'chai';
import {
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkThreads } from './threads.js';
import {
  asDeveloped,
  attempt,
  createConsumer,
  createRepository,
  install,
  MANIFEST,
  pack,
  ROOT,
  run,
  tool,
} from './workspace.js';

const VALUES = [
  { id: '001', price: 24.9 },
  { id: '003', price: 18 },
];
const CORE_RESULT = { values: VALUES, gunzipped: VALUES, streamed: 2, table: 'PAR1', report: ['feed.xml:3:26'] };
const STRICT = ['--ignoreConfig', '--noEmit', '--strict', '--exactOptionalPropertyTypes', '--target', 'es2022'];
const FOR_NODE = [...STRICT, '--module', 'nodenext', '--lib', 'es2022', '--types', 'node'];
const FOR_BROWSER = [...STRICT, '--module', 'preserve', '--lib', 'es2022,dom'];

function filesIn(folder: string): string[] {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return paths.filter((path) => !path.startsWith('node_modules') && statSync(join(folder, path)).isFile());
}

/** A fresh bundle, and a declaration for each source file. Nothing imports the command or a kernel, so they have none. */
function builtFrom(repository: string): string[] {
  const fresh = mkdtempSync(`${repository}-build-`);
  run(repository, process.execPath, 'esbuild.config.js', fresh);
  const declarations = filesIn(join(repository, 'src'))
    .filter((path) => path.endsWith('.ts') && !path.endsWith('.d.ts') && !/^cli\/|\/assembly\//.test(path))
    .map((path) => join('dist', path.replace(/\.ts$/, '.d.ts')));
  return [...filesIn(fresh), ...declarations];
}

/** The pages with all that they link to, but not the scripts that make some of them. */
function manualOf(repository: string): string[] {
  const isManual = /^(?:docs\/(?![^/]*\.ts$)|fixtures\/[^/]*$)/;
  return ['docs', 'fixtures']
    .flatMap((folder) => filesIn(join(repository, folder)).map((path) => join(folder, path)))
    .filter((path) => isManual.test(path));
}

/** The libraries in the bundles, by the comments that esbuild writes where it keeps white space. */
function bundledIn(repository: string): string[] {
  const fresh = mkdtempSync(`${repository}-build-`);
  const config = readFileSync(join(repository, 'esbuild.config.js'), 'utf8');
  writeFileSync(join(repository, 'readable.config.js'), config.replace('minifyWhitespace: true,', ''));
  run(repository, process.execPath, 'readable.config.js', fresh);
  const code = filesIn(fresh).map((path) => readFileSync(join(fresh, path), 'utf8'));
  return [...new Set(code.join('\n').match(/(?<=^\/\/ .*node_modules\/)[^/]+/gm))];
}

/** A chunk's hash depends on where node_modules lay in its build. */
const withoutHash = (path: string): string => path.replace(/-\w{8}\.js$/, '.js');

describe('the package', () => {
  let workspace: string;
  let repository: string;
  let tarball: string;

  before(() => {
    workspace = mkdtempSync(join(tmpdir(), 'millrace-install-'));
    repository = join(workspace, 'repository');
    createRepository(repository);
    tarball = pack(repository);
  });

  after(() => rmSync(workspace, { recursive: true, force: true }));

  it('passes publint', () => void run(ROOT, tool('publint'), 'run', tarball, '--strict'));

  // The rule warns that `require` meets an ES module, which is fine in every Node that we support.
  it('passes attw', () => void run(ROOT, tool('attw'), tarball, '--ignore-rules', 'cjs-resolves-to-esm'));

  for (const origin of ['tarball', 'git URL']) {
    describe(`installed from a ${origin}`, () => {
      let project: string;
      let installed: string;
      const resultOf = (program: string): unknown => JSON.parse(run(project, process.execPath, program));
      const millrace = (...parameters: string[]) => attempt(project, 'node_modules/.bin/millrace', ...parameters);

      before(() => {
        project = join(workspace, origin.split(' ')[0]);
        installed = join(project, 'node_modules/millrace');
        createConsumer(project);
        install(project, origin === 'tarball' ? tarball : `git+${pathToFileURL(repository)}`);
      });

      it('holds the build of the present sources, the manual and the licence, and nothing else', () => {
        const expected = ['LICENSE', 'README.md', 'package.json', ...manualOf(repository), ...builtFrom(repository)];
        expect(filesIn(installed).map(withoutHash)).to.have.members(expected.map(withoutHash));
      });

      it('holds the licence of each library that is bundled into it', () => {
        const licences = readFileSync(join(installed, 'dist/cli/THIRD-PARTY-LICENSES.md'), 'utf8');
        expect(licences.match(/(?<=^# )\S+(?= \d)/gm)).to.have.members(bundledIn(repository));
      });

      it('uses each of its dependencies', () => {
        const code = filesIn(join(installed, 'dist')).map((path) =>
          readFileSync(join(installed, 'dist', path), 'utf8'),
        );
        const isUsed = (name: string) => code.some((text) => new RegExp(`['"]${name}['"/]`).test(text));
        expect(Object.keys(MANIFEST.dependencies).filter((name) => !isUsed(name))).to.deep.equal([]);
      });

      describe('without RxJS', () => {
        before(() => expect(existsSync(join(project, 'node_modules/rxjs')), 'RxJS is installed').to.equal(false));

        it('works by import', () => void expect(resultOf('core.mjs')).to.deep.equal(CORE_RESULT));

        it('works by require', () => void expect(resultOf('core.cjs')).to.deep.equal(CORE_RESULT));

        it('names RxJS when millrace/rxjs is imported', () => {
          expect(attempt(project, process.execPath, 'rxjs.mjs').stderr).to.contain("Cannot find package 'rxjs'");
        });

        it('runs every command', () => {
          expect(millrace('--version').stdout.trim()).to.equal(MANIFEST.version);
          const read = millrace('read', 'feed.xml', '--schema', 'product.json');
          expect(read.stdout).to.equal(VALUES.map((value) => `${JSON.stringify(value)}\n`).join(''));
          expect(read.status).to.equal(1);
          expect(millrace('check', 'feed.xml', '--schema', 'product.json').stdout).to.contain('feed.xml:3:26');
          expect(millrace('infer', 'feed.xml').stdout).to.contain('/shop/product');
          expect(millrace('explain', 'model/type')).to.include({ status: 0, stderr: '' });
        });

        it('runs the fast lane on --jobs, with a model in TypeScript', () => checkThreads(project));

        it('finds the decoder for a legacy encoding', () => {
          writeFileSync(join(project, 'korean.json'), '["\x8c\x63"]', 'latin1');
          expect(millrace('read', 'korean.json', '--encoding', 'euc-kr').stdout).to.equal('"똠"\n');
        });

        it('loads Ajv only for a schema', () => {
          const ajv = join(project, 'node_modules/ajv');
          renameSync(ajv, `${ajv}.away`);
          try {
            expect(millrace('read', 'feed.xml')).to.include({ status: 0, stderr: '' });
            expect(millrace('read', 'feed.xml', '--schema', 'product.json').stderr).to.contain('ajv');
          } finally {
            renameSync(`${ajv}.away`, ajv);
          }
        });

        it('writes tables, and loads the library for Parquet only for that', () => {
          const library = join(project, 'node_modules/hyparquet-writer');
          expect(millrace('read', 'feed.xml', '--to', 'parquet').stdout).to.match(/^PAR1[^]+PAR1$/);
          renameSync(library, `${library}.away`);
          try {
            expect(millrace('read', 'feed.xml', '--to', 'csv')).to.include({ status: 0, stderr: '' });
          } finally {
            renameSync(`${library}.away`, library);
          }
        });

        it('has types for a strict Node project, as an ES module and as CommonJS', () => {
          install(project, asDeveloped('zod'), asDeveloped('@types/node'));
          run(project, tool('tsc'), ...FOR_NODE, 'node.mts', 'node.cts');
        });
      });

      describe('with RxJS', () => {
        before(() => install(project, asDeveloped('rxjs'), asDeveloped('zod')));

        it('works by import', () => void expect(resultOf('rxjs.mjs')).to.deep.equal(['001', '002', '003']));

        it('works by require', () => void expect(resultOf('rxjs.cjs')).to.deep.equal(['001', '002', '003']));

        it("has types for a strict browser project, with none of Node's", () => {
          const files = run(project, tool('tsc'), ...FOR_BROWSER, '--listFiles', 'browser.mts');
          expect(files).to.contain('millrace/dist/rxjs/').and.not.to.contain('@types/node');
        });
      });
    });
  }
});
