import { expect } from 'chai';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { folder } from './command.js';

describe('a model in TypeScript', () => {
  it("needs no package of its own, and is blamed at the user's line", async () => {
    const away = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'model-')));
    const text = `import { defineModel } from 'millrace';
      interface Unused {
        a: number;
      }
      enum Path { Items = 'x' }
      export default defineModel({ a: { select: Path.Items } });`;
    fs.writeFileSync(join(away, 'm.ts'), text);
    const { stderr, status } = await folder().run(`read -m ${join(away, 'm.ts')}`, { input: '[]' });
    fs.rmSync(away, { recursive: true });
    expect(stderr).to.match(/m\.ts:6:\d+: type "a": selector "x"/);
    expect(status).to.equal(2);
  });
});
