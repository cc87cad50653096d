/** What an installed package must find at run time: its kernels, the script of its threads, and the user's model. */
import { expect } from 'chai';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from './workspace.js';

export function checkThreads(project: string): void {
  const values = Array.from({ length: 9000 }, (_, index) => ({ id: `00${index}`, price: index }));
  const products = values.map(({ id, price }) => `<product id="${id}"><price>${price}</price></product>`);
  writeFileSync(join(project, 'long.xml'), `<shop>${products.join('\n')}</shop>`);
  const command = ['-r', './note-kernels.cjs', 'node_modules/.bin/millrace', 'read', 'long.xml', '-m', 'model.ts'];
  const flags = ['--jobs', '2', '--split-size', '128KiB', '--out', 'long.ndjson', '--resume'];
  expect(attempt(project, process.execPath, ...command, ...flags)).to.include({ status: 0, stderr: '' });
  const textOf = (name: string) => readFileSync(join(project, name), 'utf8');
  expect(textOf('long.ndjson')).to.equal(values.map((value) => `${JSON.stringify(value)}\n`).join(''));
  expect(textOf('kernels.txt').split('\n')).to.include.members(['main', 'worker']);
}
