import { expect } from 'chai';
import { PassThrough, Readable } from 'node:stream';
import { broadcast, createParser, events, load, read, ReadError } from '../../src/index.js';
import { modelOf } from '../support/reading.js';
import { endless, failureOf, settle } from '../support/sources.js';

const model = modelOf();
const never = () => new Promise(() => undefined);

describe('a source', () => {
  const bytes = new TextEncoder().encode('["é"]');
  const sources = {
    'a string': () => '["é"]',
    'a view into bytes': () => new DataView(Uint8Array.of(0, ...bytes).buffer, 1),
    'an ArrayBuffer': () => bytes.buffer,
    'a Blob': () => new Blob([bytes]),
    'a web stream': () => new Blob([bytes]).stream(),
    'a Node stream': () => Readable.from([bytes]),
    'an iterable of text and bytes': () => new Set(['["', '', bytes.subarray(2, 4), '"]']),
  };
  for (const [name, make] of Object.entries(sources)) {
    it(`may be ${name}`, async () => {
      const { nodes, summary } = await load(make(), model);
      expect([nodes.item, summary.bytes]).to.deep.equal([['é'], 6]);
    });
  }

  it('tells its name and size if it is a File', async () => {
    const seen = [];
    await read(new File([bytes], 'a.json'), model, {
      node: ({ source }) => seen.push(source),
      progress: ({ totalBytes }) => seen.push(totalBytes),
    });
    expect(seen).to.deep.equal(['a.json', 6]);
  });

  it('is refused if it is none, or gives what is no chunk', async () => {
    expect((await failureOf(load(new Request('http://127.0.0.1/'), model))).message).to.contain('pass its body');
    expect(await failureOf(load([1], model))).to.be.instanceOf(TypeError);
  });

  it('may fail before it is read', async () => {
    const stream = new PassThrough();
    const all = events(stream, model);
    stream.destroy(new Error('early'));
    await settle();
    const iterator = all[Symbol.asyncIterator]();
    expect((await iterator.next()).value).to.include({ code: 'input/io' });
    expect((await failureOf(iterator.next())).cause.message).to.equal('early');
  });

  it('that is a web stream is unlocked at its end', async () => {
    const stream = new Blob([bytes]).stream();
    await load(stream, model);
    expect(stream.locked).to.equal(false);
  });

  it('that fails to close does not spoil a clean stop', async () => {
    const source = { [Symbol.iterator]: () => ({ next: () => ({ value: '[1,' }), return: () => expect.fail() }) };
    expect(await read(source, model, { node: (_, { stop }) => stop() })).to.include({ ok: true, stopped: true });
  });

  it('that fails gives input/io, with its cause, after what it gave', async () => {
    const cause = new Error('connection reset');
    async function* failing() {
      yield '[1,\n2';
      throw cause;
    }
    const error = await failureOf(load(failing(), model));
    expect(error).to.be.instanceOf(ReadError).and.to.include({ cause });
    expect(error.diagnostic).to.deep.include({ code: 'input/io', location: { line: 2, column: 2, offset: 5 } });
    expect(error.summary.nodes).to.equal(1);
  });
});

describe('read', () => {
  it('pulls nothing more while a callback is pending', async () => {
    const source = endless();
    const controller = new AbortController();
    const reading = read(source, model, { node: never }, { signal: controller.signal });
    await settle();
    controller.abort('enough');
    expect([await failureOf(reading), source.pulled, source.closed]).to.deep.equal(['enough', 1, true]);
  });

  it('takes no tick between callbacks that return no promise', async () => {
    const log = [];
    await read('[1,2]', model, {
      node: ({ value }) => void (log.push(value) && queueMicrotask(() => log.push('tick'))),
    });
    expect(log).to.deep.equal([1, 2, 'tick', 'tick']);
  });

  const endings = {
    'stop()': (context) => context.stop(),
    'stop() after a wait': async ({ stop }) => stop(await settle()),
    'an abort': (_, controller) => controller.abort(),
    'a throw': () => expect.fail('thrown'),
    'a rejection': async () => expect.fail('rejected'),
  };
  for (const [name, end] of Object.entries(endings)) {
    it(`closes the source, and gives no later event, on ${name}`, async () => {
      const [source, controller, log] = [endless(), new AbortController(), []];
      const visitor = {
        node: ({ value }, context) => log.push(value) && end(context, controller),
        progress: ({ nodes }) => nodes > 0 && log.push('progress'),
        end: ({ stopped }) => log.push(`stopped: ${stopped}, closed: ${source.closed}`),
      };
      const outcome = await read(source, model, visitor, { signal: controller.signal }).catch((error) => error);
      const isClean = name.startsWith('stop');
      expect(log).to.deep.equal(isClean ? [0, 'stopped: true, closed: true'] : [0]);
      expect([outcome instanceof Error, source.closed]).to.deep.equal([!isClean, true]);
    });
  }

  it('is aborted while its source stalls, and closes that', async () => {
    let cancelled = false;
    const [stream, web] = [new PassThrough(), new ReadableStream({ cancel: () => void (cancelled = true) })];
    for (const source of [stream, web, { [Symbol.asyncIterator]: () => ({ next: never, return: never }) }]) {
      const controller = new AbortController();
      const reading = failureOf(load(source, model, { signal: controller.signal }));
      await settle();
      controller.abort();
      expect((await reading).name).to.equal('AbortError');
    }
    expect([stream.destroyed, cancelled]).to.deep.equal([true, true]);
  });

  it('lets a timer abort it, though its source never waits', async () => {
    function* ready() {
      for (yield '['; ;) yield '1,'.repeat(1000);
    }
    const error = await failureOf(read(ready(), model, {}, { signal: AbortSignal.timeout(1) }));
    expect(error.name).to.equal('TimeoutError');
  });

  it('reads nothing under a signal that is aborted already', async () => {
    const source = endless();
    expect(await failureOf(load(source, model, { signal: AbortSignal.abort('no') }))).to.equal('no');
    expect(source.pulled).to.equal(0);
  });

  it('delivers from one huge chunk before it has read all of it', async () => {
    const summary = await read(`[${'1,'.repeat(1_000_000)}1]`, model, { node: (_, { stop }) => stop() });
    expect(summary.bytes).to.be.below(100_000);
  });
});

describe('context.report', () => {
  async function reporting(input, report, options) {
    const log = [];
    const diagnostic = ({ severity, location, record }) => log.push([severity, location.column, record.index]);
    const node = async (_, context) => log.push('node') && context.report({ code: 'shop/x', message: 'x', ...report });
    const { ok, rejected } = await read(input, model, { node, diagnostic }, options);
    return [...log, ok, rejected];
  }

  it('comes after its node, at its field, and as an error rejects nothing', async () => {
    const log = await reporting('<r><i><a/><a k="v"/></i></r>', { severity: 'error', path: '/a/1/@k' });
    expect(log).to.deep.equal(['node', ['error', 17, 0], false, 0]);
  });

  it('is judged by the rules, and blames what is nearest to a path that is not there', async () => {
    const log = await reporting('[{"a": {}}]', { severity: 'warning', path: '/a/b' }, { rules: { 'shop/*': 'info' } });
    expect(log).to.deep.equal(['node', ['info', 8, 0], true, 0]);
  });

  it('refuses a malformed report', async () => {
    for (const report of [
      {},
      { severity: 'info', path: 'a' },
      { severity: 'info', code: 'xml/mine' },
      { severity: 'info', code: 'xml/*' },
    ]) {
      expect(await failureOf(reporting('[1]', report))).to.be.instanceOf(TypeError);
    }
  });

  it("is refused in another record's callback", async () => {
    let first;
    const error = await failureOf(
      read('[1,2]', model, { node: (_, context) => (first ??= context) !== context && first.stop() }),
    );
    expect(error.message).to.contain('after its callback');
  });
});

describe('createParser', () => {
  it('delivers a record as soon as its last character has come', () => {
    for (const [text, options] of [['<r><i><a/></i>'], ['[{"a":"b"}'], ['1\n', { format: 'ndjson' }]]) {
      let count = 0;
      const parser = createParser(model, { node: () => count++ }, options);
      for (const character of text) parser.write(character);
      expect(count, text).to.equal(1);
    }
  });

  it('cannot be used from a callback, after the end, or after a failure', () => {
    const inside = createParser(model, { node: () => inside.write('') });
    expect(() => inside.write('[1,')).to.throw(TypeError, 'inside a callback');
    expect(() => inside.end()).to.throw(TypeError, 'failed');
    const ended = createParser(model, {});
    ended.write('[1]');
    ended.end();
    expect(() => ended.end()).to.throw(TypeError, 'ended');
  });

  it('ignores what follows a stop', () => {
    const parser = createParser(model, { node: (_, context) => context.stop() });
    parser.write('[1,2,');
    parser.write('junk');
    expect(parser.end()).to.include({ ok: true, nodes: 1, stopped: true });
  });

  it('heeds a signal between two records of one chunk', () => {
    const controller = new AbortController();
    let count = 0;
    const parser = createParser(
      model,
      { node: () => controller.abort(new Error(`after ${++count}`)) },
      { signal: controller.signal },
    );
    expect(() => parser.write('[1,2,')).to.throw('after 1');
    expect(count).to.equal(1);
  });
});

describe('events', () => {
  it('holds the source back for a slow loop, and closes it on break', async () => {
    const source = endless();
    for await (const event of events(source, model)) {
      if (event.kind !== 'node') continue;
      await settle();
      break;
    }
    expect(source).to.include({ pulled: 1, closed: true });
  });

  it('reads nothing once it has been left', async () => {
    const source = endless();
    const iterator = events(source, model)[Symbol.asyncIterator]();
    await iterator.return();
    expect((await iterator.next()).done).to.equal(true);
    await settle();
    expect(source.pulled).to.equal(0);
  });

  it('gives the fatal diagnostic, and then throws', async () => {
    const seen = [];
    const loop = async () => {
      for await (const { kind } of events('[1,', model)) seen.push(kind);
    };
    expect(await failureOf(loop())).to.be.instanceOf(ReadError);
    expect(seen).to.deep.equal(['node', 'progress', 'diagnostic']);
  });

  it('gives nothing more after an abort, though it has read ahead', async () => {
    const controller = new AbortController();
    let count = 0;
    const loop = async () => {
      for await (const { kind } of events('[1,2,3]', model, { signal: controller.signal }))
        controller.abort(`${kind} ${++count}`);
    };
    expect([await failureOf(loop()), count]).to.deep.equal(['node 1', 1]);
  });
});

describe('broadcast', () => {
  it('waits for all its listeners before the next event', async () => {
    const log = [];
    const slow = { node: async ({ value }) => log.push(await settle(), `slow ${value}`) };
    await read('[1,2]', model, broadcast(slow, { node: ({ value }) => log.push(`quick ${value}`) }));
    expect(log.filter(Boolean)).to.deep.equal(['quick 1', 'slow 1', 'quick 2', 'slow 2']);
  });

  it('drops a listener that rejects, lets the others end, and can be used again', async () => {
    const log = [];
    const visitor = broadcast(
      { node: async ({ value }) => expect.fail(`at ${value}`) },
      { end: ({ nodes }) => log.push(nodes) },
    );
    for (const input of ['[1,2]', '[3]'])
      log.push(...(await failureOf(read(input, model, visitor))).errors.map(({ message }) => message));
    expect(log).to.deep.equal([2, 'at 1', 1, 'at 3']);
  });

  it('keeps the failure of a listener when the input is fatal too', async () => {
    const { errors } = await failureOf(read('[1,', model, broadcast({ node: () => expect.fail() }, {})));
    expect(errors.map(({ name }) => name)).to.deep.equal(['AssertionError', 'ReadError']);
  });

  it('does not pass for a listener to errors if none of its own is', async () => {
    expect(await failureOf(read('[x]', model, broadcast({ node: () => undefined })))).to.be.instanceOf(ReadError);
  });
});
