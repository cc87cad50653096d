import { expect } from 'chai';
import { compareWithSnapshot } from './surface.js';

describe('the public API', () => {
  let added: string[];
  let removed: string[];

  before(async function () {
    this.timeout(120_000);
    ({ added, removed } = await compareWithSnapshot());
  });

  it('keeps every export, option, code and flag of the snapshot', () => {
    expect(removed, 'users rely on these; if the break is meant, run `npm run api:update`').to.deep.equal([]);
  });

  it('has nothing that the snapshot lacks', () => {
    expect(added, 'to promise these for good, run `npm run api:update`').to.deep.equal([]);
  });
});
