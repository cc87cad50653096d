import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { diagnosticsPage, PAGE } from '../../docs/generate-diagnostics.js';
import { runExample } from '../../src/cli/catalogue-examples.js';
import { CATALOGUE, CODES } from '../../src/diagnostics/catalogue/index.js';
import { folder } from './command.js';

describe('the catalogue', () => {
  for (const code of CODES) {
    it(`has an example that raises ${code}`, async () => {
      const { example, severity } = CATALOGUE[code];
      if (example.nodeFlag) {
        const { stdout } = await folder().run(`explain ${code}`, { env: { NODE_OPTIONS: example.nodeFlag } });
        return expect(stdout.split('gives:')[1]).to.contain(code);
      }
      const raised = (await runExample(example)).map((diagnostic) => `${diagnostic.severity} ${diagnostic.code}`);
      expect(raised).to.include(`${severity} ${code}`);
    });
  }

  it('is what docs/diagnostics.md says', async () => {
    expect(readFileSync(PAGE, 'utf8'), 'the page is stale: npm run docs').to.equal(await diagnosticsPage());
  });
});
