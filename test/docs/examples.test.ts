import { expect } from 'chai';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { gzipSync } from 'node:zlib';

// That tsconfig maps 'millrace' to the source, so that no stale build is tested.
const env = { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined, TSX_TSCONFIG_PATH: 'test/tsconfig.json' };
const commandOf = (name, args) => ['--import', 'tsx/esm', `docs/examples/${name}.ts`, ...args];
const run = (name, ...args) => spawnSync(process.execPath, commandOf(name, args), { env, encoding: 'utf8' });

function outputOf(name) {
  const { status, stdout, stderr } = run(name);
  expect(status, stderr).to.equal(0);
  return stdout;
}

const product = (id, price) =>
  `<product id="${id}"><name>Cup ${id}</name><price>${price}</price><tags>china</tags></product>\n`;
const feedOf = (count, priceOf) =>
  `<shop>\n${Array.from({ length: count }, (_, id) => product(id, priceOf(id))).join('')}</shop>\n`;

describe('the example', () => {
  it('of npm start gives the same records from both formats, and a frame for the bad price', () => {
    const output = outputOf('shop');
    const products = [
      { id: '001', name: 'Kettle', price: 24.9, tags: ['kitchen', 'steel'] },
      { id: '003', name: 'Crème brûlée torch', price: 18, tags: [] },
    ];
    expect(output.match(/^\{.*/gm).map((line) => JSON.parse(line))).to.deep.equal([...products, ...products]);
    expect(output).to.contain('fixtures/shop.json:4:47');
    expect(output).to.match(/^error\[model\/type\]: price must be a number.*\n +--> fixtures\/shop.xml:10:12 /m);
  });

  it('of the tutorial prints what the tutorial says', () => {
    const output = outputOf('tutorial');
    expect(output).to.contain('import 0018: 3 at 12.50').and.to.contain('3 imported, 2 rejected');
    expect(readFileSync('docs/tutorial.md', 'utf8')).to.contain(`\`\`\`text\n${output}\`\`\``);
  });

  it('of the orders is the one in the manual, and reads both formats alike', () => {
    const [page, output] = [readFileSync('docs/surroundings.md', 'utf8'), outputOf('orders')];
    const xml = page.match(/^```text\n([^`]+)/m)[1];
    expect(output).to.equal(xml + xml.replace('orders.xml:7:63', 'orders.json:7:51'));
    expect(page).to.contain(readFileSync('docs/examples/orders.ts', 'utf8').replace(/.*\n/, ''));
  });

  it('of retry goes on from its last checkpoint, and passes each record on once', () => {
    expect(outputOf('retry').trimEnd().split('\n')).to.deep.equal([
      'reading from line 1',
      'Kettle',
      'the input cannot be read: connection reset',
      'reading from line 7',
      'rejected: price must be a number, found "12,50"',
      'Crème brûlée torch',
    ]);
  });

  describe('of an upload', () => {
    let server;
    let url;
    before(async () => {
      server = spawn(process.execPath, commandOf('upload', ['0']), { env, stdio: ['ignore', 'pipe', 'inherit'] });
      [url] = await once(createInterface(server.stdout), 'line');
    });
    after(() => server.kill());

    async function upload(body) {
      const response = await fetch(url, { method: 'POST', body });
      return { status: response.status, ...(await response.json()) };
    }

    it('accepts a clean feed, also as gzip', async () => {
      const answer = await upload(gzipSync(feedOf(3, () => 2)));
      expect(answer).to.deep.equal({ status: 200, accepted: 3, rejected: 0, diagnostics: [] });
    });

    it('answers with the place of a bad record', async () => {
      const message = 'price must be a number, found "12,50"';
      expect(await upload(readFileSync('fixtures/shop.xml'))).to.deep.equal({
        status: 422,
        accepted: 2,
        rejected: 1,
        diagnostics: [{ severity: 'error', code: 'model/type', message, line: 10, column: 12 }],
      });
    });

    it('answers after a fatal fault, while most of the upload is still to come', async () => {
      const { status, diagnostics } = await upload(`%PDF-1.7\n${'x'.repeat(8_000_000)}`);
      expect([status, diagnostics.map(({ code }) => code)]).to.deep.equal([400, ['input/unknown-format']]);
    });

    it('gives up at the hundredth error', async () => {
      const { status, diagnostics } = await upload(feedOf(20_000, () => 'free'));
      expect([status, diagnostics.length]).to.deep.equal([400, 100]);
      expect(diagnostics.at(-1)).to.include({ severity: 'fatal', line: 101 });
    });
  });
});
