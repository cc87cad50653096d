import { expect } from 'chai';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import ts from 'typescript';

const filesIn = (folder, ending) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name}`);

const PAGES = ['README.md', ...filesIn('docs', '.md')];
const textOf = (page) => readFileSync(page, 'utf8');
const proseOf = (page) => textOf(page).replace(/^```[^]*?^```$/gm, '');

function linksOf(page) {
  const links = proseOf(page)
    .replace(/`[^`\n]*`/g, '')
    .matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g);
  return [...links].map(([, path, anchor]) => ({ target: path ? join(dirname(page), path) : page, anchor }));
}

/** As GitHub makes them from the headings. */
function anchorsOf(page) {
  return [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

/** Each is a module beside the examples, so that it can import their model. Blank lines keep its line numbers. */
function snippetsOf(page) {
  const text = textOf(page);
  return [...text.matchAll(/^```ts(\n[^]*?)^```$/gm)].map(({ 1: code, index }) => [
    resolve(`docs/examples/${basename(page)}.${index}.ts`).replaceAll('\\', '/'),
    `${text.slice(0, index).replace(/.+/g, '')}${code}export {};`,
  ]);
}

describe('the manual', () => {
  it('has snippets and examples that compile under strict', function () {
    this.timeout(120_000);
    const snippets = new Map(PAGES.flatMap(snippetsOf));
    expect(snippets.size).to.be.above(20);
    const options = {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      target: ts.ScriptTarget.ESNext,
      module: ts.ModuleKind.NodeNext,
      types: ['node'],
      paths: { millrace: [resolve('src/index.ts')], 'millrace/*': [resolve('src/*/index.ts')] },
    };
    const host = ts.createCompilerHost(options);
    host.readFile = (path) => snippets.get(path) ?? ts.sys.readFile(path);
    const roots = [...snippets.keys(), ...filesIn('docs/examples', '.ts')];
    const program = ts.createProgram(roots, options, host);
    const problems = roots
      .map((path) => program.getSourceFile(path))
      .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]);
    expect(ts.formatDiagnostics(problems, host)).to.equal('');
  });

  for (const page of PAGES) {
    it(`has no broken link in ${page}`, () => {
      const isBroken = ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
      expect(linksOf(page).filter(isBroken)).to.deep.equal([]);
    });
  }

  it('has every page and example listed in the README', () => {
    const listed = linksOf('README.md').map(({ target }) => target);
    const all = [...filesIn('docs', '.md'), ...filesIn('docs/examples', '.ts')].map((path) => relative('.', path));
    expect(listed).to.include.members(all);
  });
});
