import { expect } from 'chai';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { infer } from '../../src/infer/infer.js';
import { loadModel } from '../../src/model-file/index.js';
import { load } from '../../src/index.js';

export const project = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** Text that tells the types of values apart, but not an undefined field from an absent one, nor the order of fields. */
function written(value) {
  if (Array.isArray(value)) return `[${value.map(written)}]`;
  if (typeof value !== 'object' || value === null || value instanceof Date) return inspect(value);
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return `{${members.map(([key, member]) => `${inspect(key)}:${written(member)}`).sort()}}`;
}

/** Call it in a `describe`, which gets a folder for its samples and models. */
export function inferring() {
  let folder;
  let files = 0;
  before(() => {
    folder = mkdtempSync(join(tmpdir(), 'millrace-'));
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(project('node_modules/zod'), join(folder, 'node_modules/zod'), 'junction');
  });
  after(() => rmSync(folder, { recursive: true }));

  function write(text, extension = '') {
    const file = join(folder, `${files++}${extension}`);
    writeFileSync(file, text);
    return file;
  }

  const run = (inputs, flags = {}, report = () => undefined) =>
    infer(
      inputs.map((input) => ({ kind: 'file', path: write(input) })),
      { as: 'json', ...flags },
      report,
    );
  const print = async (input, flags?, report?) => (await run([input], flags, report)).text;
  const leftOut = async (input, flags?) => (await run([input], flags)).omissions.list().map(({ paths }) => paths);

  /** Reads the input with a printed model, which must find no fault and leave out no field. */
  async function readWith(input, text, as) {
    const source = JSON.stringify(pathToFileURL(project('src/index.ts')).href);
    const file = as === 'zod' ? write(text.replace("'millrace'", source), '.mts') : write(text, '.json');
    const { nodes, diagnostics, summary } = await load(input, await loadModel(file));
    const faults = diagnostics.filter(({ code }) => !['model/precision-loss', 'model/joined-text'].includes(code));
    expect(faults.map(({ message }) => message)).to.eql([], text);
    expect(summary.nodes).to.be.above(0);
    return nodes;
  }

  /** The model and the values, once both forms of the model are seen to read the same. */
  async function inferred(input, flags = {}) {
    const text = await print(input, flags);
    const nodes = await readWith(input, text, 'json');
    const zod = await print(input, { ...flags, as: 'zod' });
    expect(written(await readWith(input, zod, 'zod'))).to.eql(written(nodes));
    const { types } = JSON.parse(text);
    return { text, zod, types, schema: Object.values(types)[0].schema, values: Object.values(nodes)[0] };
  }

  return { write, run, print, leftOut, readWith, inferred };
}
