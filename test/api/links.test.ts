import { expect } from 'chai';
import { z } from 'zod';
import { Dataset, defineModel, ReadError } from '../../src/index.js';
import { reads } from '../support/reading.js';
import { failureOf } from '../support/sources.js';

const types = {
  team: { select: { xml: '//team', json: '$.teams[*]' }, schema: z.object({ id: z.number() }), key: 'id' },
  user: {
    select: { xml: '//user', json: '$.users[*]' },
    schema: z.object({ in: z.array(z.number()) }),
    references: { in: 'team' },
  },
};

describe('keys and references in one source', () => {
  it('may point forward, and dangle each at its own place', () => {
    const input =
      '{"users": [{"in": [1, «model/dangling-reference»7]}, {"in": [«model/dangling-reference»7]}], "teams": [{"id": 1}]}';
    const { diagnostics, summary } = reads(input, [{ in: [1, 7] }, { in: [7] }, { id: 1 }], { types });
    expect(diagnostics.map(({ path, record }) => [path, record.index])).to.deep.equal([
      ['/in/1', 0],
      ['/in/0', 1],
    ]);
    expect(summary).to.include({ ok: false, rejected: 0 });
  });

  it('reject the second record with a key, which claims nothing if it is rejected for more', () => {
    const input = '<r><team id="«model/type»x"/><team id="1"/><team id="«model/duplicate-key»01"/><user/></r>';
    reads(input, [{ id: 1 }, { in: [] }], { types });
  });

  it('work with no schema, and pass over what is absent or null', () => {
    const tree = { item: { key: 'id', references: { parent: 'item' } } };
    const values = [{ id: 1, parent: null }, { parent: '1' }, {}];
    reads(JSON.stringify(values), values, { types: tree });
    reads('<r><i id="1"/><i id="«model/duplicate-key»1"/></r>', [{ '@id': '1' }], { types: tree });
  });
});

describe('a Dataset', () => {
  const model = defineModel(types);
  const told = (dataset) => dataset.diagnostics.map(({ code, source }) => `${source}: ${code}`);

  it('checks references against what is loaded now, in any order and format', async () => {
    const dataset = new Dataset(model);
    await dataset.load('{"users": [{"in": [1]}]}', { name: 'users' });
    expect(told(dataset)).to.deep.equal(['users: model/dangling-reference']);
    await dataset.load('<r><team id="1"/></r>', { name: 'teams' });
    expect([told(dataset), dataset.get('team', 1).source]).to.deep.equal([[], 'teams']);
    expect([dataset.unload('teams'), dataset.unload('teams')]).to.deep.equal([true, false]);
    expect([told(dataset), dataset.get('team', 1)]).to.deep.equal([['users: model/dangling-reference'], undefined]);
  });

  it('replaces a source that is loaded again, unless that fails', async () => {
    const dataset = new Dataset(model);
    await dataset.load('<r><team id="1"/><team id="x"/></r>', { name: 'a' });
    await dataset.load('<r><team id="1"/><team id="2"/></r>', { name: 'a' });
    expect(await failureOf(dataset.load('<r><team id="3"/><team id="x"/>', { name: 'a' }))).to.be.instanceOf(ReadError);
    expect([told(dataset), dataset.nodes('team').map(({ value }) => value.id)]).to.deep.equal([[], [1, 2]]);
  });

  it('finds a duplicate key between loads that run at once', async () => {
    const dataset = new Dataset(model);
    await Promise.all([dataset.load('<team id="1"/>'), dataset.load('<team id="1"/>')]);
    expect(told(dataset)).to.deep.equal(['input-2: model/duplicate-key']);
    expect(dataset.diagnostics[0].related[0].source).to.equal('input-1');
  });

  it('warns of a source with no records at all, and judges references by the rules of their load', async () => {
    const dataset = new Dataset(model);
    await dataset.load('<r/>');
    await dataset.load('<user in="1"/>', { rules: { 'model/dangling-reference': 'off' } });
    expect(told(dataset)).to.deep.equal(['input-1: model/no-records']);
  });

  it('refuses the name of a type that its model lacks', () => {
    expect(() => new Dataset(model).nodes('teams')).to.throw(TypeError, 'did you mean "team"?');
  });
});
