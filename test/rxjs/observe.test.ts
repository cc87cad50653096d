import { expect } from 'chai';
import { gzipSync } from 'node:zlib';
import {
  bufferCount,
  concat,
  firstValueFrom,
  from,
  lastValueFrom,
  materialize,
  of,
  Subject,
  take,
  throwError,
  toArray,
} from 'rxjs';
import { ReadError } from '../../src/index.js';
import { backpressure, diagnostics, nodes, observe, parse } from '../../src/rxjs/index.js';
import { cut, modelOf } from '../support/reading.js';
import { endless, failureOf, settle } from '../support/sources.js';

const model = modelOf();
const all = (observable) => lastValueFrom(observable.pipe(toArray()));
const valuesOf = async (observable) => (await all(observable.pipe(nodes()))).map(({ value }) => value);

describe('observe', () => {
  it('starts nothing until it is subscribed to, and then reads anew each time', async () => {
    const source = endless();
    const first = observe(source, model).pipe(take(3));
    await settle();
    expect(source.pulled).to.equal(0);
    expect([await valuesOf(first), await valuesOf(first)]).to.deep.equal([
      [0, 1],
      [10, 11],
    ]);
  });

  it('gives errors in the data as values, and a fatal fault as an error', async () => {
    const notifications = await all(observe('[x,', model).pipe(diagnostics('error'), materialize()));
    expect(notifications.map(({ value, error }) => value?.code ?? error.name)).to.deep.equal([
      'json/syntax',
      'input/truncated',
      'ReadError',
    ]);
  });

  it('closes the source when it is left', async () => {
    const source = endless();
    await firstValueFrom(observe(source, model).pipe(nodes()));
    await settle();
    expect(source).to.include({ pulled: 1, closed: true });
  });

  it('filters by type and by level', async () => {
    const two = modelOf({ types: { a: { select: '//a' }, b: { select: '//b' } } });
    const events = observe('<r><a>&</a><b>2</b></r>', two, { level: 'verbose' });
    expect((await all(events.pipe(nodes('b')))).map(({ value }) => value)).to.deep.equal(['2']);
    expect((await all(events.pipe(diagnostics('info')))).map(({ code }) => code)).to.deep.equal(['xml/bare-ampersand']);
  });

  it('refuses a mistake at once', () => {
    expect(() => observe('[]', model, { strikt: true })).to.throw(TypeError);
    expect(() => observe('[]', model, { backpressure: 4 })).to.throw(TypeError);
    expect(() => diagnostics('loud')).to.throw(TypeError);
    expect(() => backpressure({ concurrency: 0 })).to.throw(TypeError);
  });
});

describe('parse', () => {
  it('reads gzip, from a buffer that is filled again', async () => {
    const buffer = new Uint8Array(1);
    function* chunks() {
      for (const [byte] of cut(gzipSync('[1,2]'), [1])) yield byte % 2 ? buffer.fill(byte) : buffer.fill(byte).buffer;
    }
    expect(await valuesOf(from(chunks()).pipe(parse(model)))).to.deep.equal([1, 2]);
  });

  it('gives the events of a chunk at once, and so can stop a source that never waits', () => {
    function* chunks() {
      for (yield '['; ;) yield '1,';
    }
    const seen = [];
    from(chunks())
      .pipe(parse(model), nodes(), take(2))
      .subscribe(({ index }) => seen.push(index));
    expect(seen).to.deep.equal([0, 1]);
  });

  it('makes an error of the chunks input/io', async () => {
    const cause = new Error('lost');
    const error = await failureOf(
      all(
        concat(
          of('[1,'),
          throwError(() => cause),
        ).pipe(parse(model)),
      ),
    );
    expect(error).to.be.instanceOf(ReadError).and.to.include({ cause });
  });

  it('lets go of the chunks after a fatal fault', async () => {
    const chunks = new Subject();
    const failure = failureOf(all(chunks.pipe(parse(model))));
    chunks.next('%PDF-1.7');
    expect(chunks.observed).to.equal(false);
    expect(await failure).to.be.instanceOf(ReadError);
  });
});

describe('backpressure', () => {
  it('holds the source back while all places are taken', async () => {
    const [source, pace, finishers] = [endless(), backpressure({ concurrency: 3 }), []];
    const work = () => new Promise((resolve) => finishers.push(resolve));
    const subscription = observe(source, model, { backpressure: pace })
      .pipe(nodes(), bufferCount(5), pace.map(work))
      .subscribe();
    await settle();
    expect([finishers.length, source.pulled]).to.deep.equal([3, 2]);
    finishers[1]();
    await settle();
    expect([finishers.length, source.pulled]).to.deep.equal([4, 2]);
    subscription.unsubscribe();
    await settle();
    expect(source.closed).to.equal(true);
  });

  it('keeps the order by default, and serves again after work has failed', async () => {
    const pace = backpressure();
    const run = (work) => all(observe('[1,2,3]', model, { backpressure: pace }).pipe(nodes(), pace.map(work)));
    expect((await failureOf(run(async () => expect.fail('broken')))).message).to.equal('broken');
    expect(await run(async ({ value }) => (value === 1 && (await settle())) || value * 2)).to.deep.equal([2, 4, 6]);
  });
});
