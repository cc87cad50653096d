import { Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { expect } from 'chai';
import { z } from 'zod';
import { createParser, defineModel, read } from '../../src/index.js';
import { loadEncoding } from '../../src/output/encoders/load-encoding.js';
import { csv, ndjson, parquet } from '../../src/output/index.js';
import { columnsOfSchema } from '../../src/output/tables/columns.js';
import { fileNamesOf } from '../../src/output/tables/file-names.js';
import { csvLayout } from '../../src/output/tables/layout.js';
import { memorySink, queryBytes } from './support.js';

const schema = z.object({ n: z.number() });
const ONE = defineModel({ a: { schema } });
const TWO = defineModel({ a: { select: '$.a[*]', schema }, b: { select: '$.b[*]', schema } });

describe('a writer', () => {
  it('keeps to one type, which a table needs', async () => {
    const sink = memorySink();
    await read('{"a":[{"n":1}],"b":[{"n":2}]}', TWO, csv(sink, TWO, { type: 'b' }));
    expect(String(sink.bytes())).to.equal('n\n2\n');
    expect(() => parquet(sink, TWO)).to.throw(TypeError, 'set the option type to "a" or "b"');
  });

  it('refuses a mistake at once', () => {
    const sink = memorySink();
    expect(() => ndjson(sink, TWO, { type: 'c' })).to.throw(TypeError, 'the model has no type "c"');
    expect(() => csv(sink, defineModel({ a: {} }))).to.throw(TypeError, 'does not tell its columns');
    expect(() => csv(sink, ONE, { delimiter: '"' })).to.throw(TypeError, 'one character');
    expect(() => csv(sink, ONE, { exel: true })).to.throw(TypeError, 'did you mean "excel"?');
    expect(() => csv('out.csv', ONE)).to.throw(TypeError, 'needs a sink');
  });

  it('makes one file of several reads under keepOpen, and else refuses a second', async () => {
    const sink = memorySink();
    const writer = parquet(sink, ONE, { keepOpen: true });
    for (const input of ['[{"n":1}]', '<r><a n="2"/></r>']) await read(input, ONE, writer);
    await writer.close();
    await writer.close();
    expect(await queryBytes(sink.bytes(), 'a.parquet', 'FROM FILE')).to.eql([[[1], [2]]]);
    expect((await read('[{"n":3}]', ONE, writer).catch((error) => error)).message).to.include('keepOpen');
  });

  it('passes lines on as the input comes', () => {
    const sink = memorySink();
    createParser(ONE, csv(sink, ONE), { format: 'ndjson' }).write('{"n":1}\n{"n"');
    expect(String(sink.bytes())).to.equal('n\n1\n');
  });

  it('holds the read back behind a slow stream', async () => {
    let [most, total] = [0, 0];
    const stream = new Writable({
      write(chunk, _, done) {
        [most, total] = [Math.max(most, this.writableLength), total + chunk.length];
        void setImmediate().then(() => done());
      },
    });
    await read(`${JSON.stringify('x'.repeat(997))}\n`.repeat(1000), defineModel({ a: {} }), ndjson(stream, ONE));
    await new Promise((resolve) => stream.end(resolve));
    expect(total).to.equal(1_000_000);
    expect(most).to.be.below(100_000);
  });

  it('fails the read if its stream has failed', async () => {
    const stream = new Writable({ write: (_, __, done) => done(new Error('no room')) }).on('error', () => undefined);
    const error = await read('{"n":1}\n'.repeat(50_000), ONE, ndjson(stream, ONE)).catch((error) => error);
    expect(error.message).to.equal('no room');
  });
});

describe('pieces that were encoded apart', () => {
  const record = columnsOfSchema(schema);
  for (const layout of [
    { format: 'ndjson', nodes: false },
    csvLayout('csv', record, {}),
    { format: 'parquet', record, files: 1 },
  ]) {
    it(`join into one file of ${layout.format}`, async () => {
      const joiner = (await loadEncoding(layout)).joiner();
      const parts = [joiner.head];
      for (const input of ['[{"n":1.5},{"n":2}]', '[{"n":3}]']) {
        const encoder = (await loadEncoding(JSON.parse(JSON.stringify(layout)))).encoder();
        await read(input, ONE, { node: encoder.add });
        const piece = structuredClone(encoder.take());
        joiner.place?.(piece);
        parts.push(piece.bytes);
      }
      const bytes = Buffer.concat([...parts, joiner.tail?.() ?? new Uint8Array()]);
      expect(await queryBytes(bytes, `a.${layout.format}`, 'FROM FILE')).to.eql([[[1.5], [2], [3]]]);
    });
  }
});

describe('the files of types', () => {
  it('have their names, where any system can take them, and never share one', () => {
    const expected = [
      ...[
        ['order', 'order'],
        ['Order', 'Order~2'],
        ['größe 製.x', 'größe 製.x'],
        ['', '%'],
        ['%', '%25'],
      ],
      ...[
        ['../up', '%2E.%2Fup'],
        ['..', '%2E%2E'],
        ['g:id', 'g%3Aid'],
        ['a\\b\n', 'a%5Cb%0A'],
        ['Nul', '%4Eul'],
      ],
      ...[
        ['é'.repeat(200), 'é'.repeat(100)],
        ['é'.repeat(201), `${'é'.repeat(100)}~2`],
      ],
    ];
    expect([...fileNamesOf(expected.map(([type]) => type))]).to.eql(expected);
  });
});
