import { expect } from 'chai';
import { once } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import { inspect } from 'node:util';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { fromUrl, load, read, readAll, splits } from '../../src/index.js';
import { openRange } from '../../src/input/source.js';
import { fromUrl as fromUrlInNode, sourcesAt } from '../../src/node/index.js';
import { tarOf } from '../support/archives.js';
import { numbers, outcomeOf, servers } from '../support/places.js';
import { modelOf } from '../support/reading.js';
import { failureOf } from '../support/sources.js';

const model = modelOf();
const { text: TEXT, all: ALL } = numbers(3000);

interface Serving {
  readonly body?: Buffer;
  readonly headers?: Record<string, string>;
  readonly ignoresRange?: boolean;
  /** The connection is cut after so many bytes of this answer. */
  readonly cutAfter?: number;
}

function answer(request: IncomingMessage, response: ServerResponse, serving: Serving): void {
  const { body = TEXT, headers = { etag: '"1"' }, ignoresRange, cutAfter = Infinity } = serving;
  const [, from, to] = (!ignoresRange && /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? '')) || [];
  if (Number(from) >= body.length) return void response.writeHead(416).end();
  const part = body.subarray(Number(from ?? 0), to ? Number(to) + 1 : undefined);
  const range = from && { 'content-range': `bytes ${from}-${Number(from) + part.length - 1}/${body.length}` };
  response.writeHead(from ? 206 : 200, { ...headers, ...range, 'content-length': part.length });
  if (cutAfter >= part.length) response.end(part);
  else response.write(part.subarray(0, cutAfter), () => response.socket.end());
}

describe('fromUrl', () => {
  const serve = servers();

  it('of millrace/node unpacks an archive, also after a cut', async () => {
    const body = gzipSync(tarOf({ 'a.json': TEXT }));
    const url = await serve((request, response) => answer(request, response, { body, cutAfter: 2000 }));
    const source = fromUrlInNode(`${url}/a.tgz?key=secret`);
    expect((await load(source, model)).nodes.item).to.eql(ALL);
    expect(source).to.include({ name: `${url}/a.tgz`, size: body.length });
  });

  /** Each request gets the next way of serving, and all further ones the last. */
  async function serveInTurn(...servings: Serving[]) {
    const requests: IncomingMessage[] = [];
    const origin = await serve((request, response) =>
      answer(request, response, servings[requests.push(request) - 1] ?? servings.at(-1)),
    );
    return { url: `${origin}/a.ndjson`, requests };
  }

  it('tells its name and size, asks nothing until it is read, and can be read again', async () => {
    const { url, requests } = await serveInTurn({});
    const source = fromUrl(`${url}?key=1#top`);
    expect([source.name, source.size, requests]).to.deep.equal([url, undefined, []]);
    const { values, progress } = await outcomeOf([source, source]);
    expect(values).to.deep.equal([...ALL, ...ALL]);
    expect([source.size, progress[0].totalBytes]).to.deep.equal([TEXT.length, TEXT.length]);
  });

  it('is refused if it is no http URL, without being shown', () => {
    for (const url of ['feed.xml?secret', 'ftp://me:secret@127.0.0.1/a', 'http://me:secret/x@127.0.0.1/']) {
      expect(() => fromUrl(url))
        .to.throw(TypeError)
        .that.satisfies((error) => !inspect(error).includes('secret'));
    }
  });

  it('sends the method, headers and body that it is given', async () => {
    const url = await serve(async (request, response) => {
      response.end(JSON.stringify([request.method, request.headers['x-key'], (await request.toArray()).join('')]));
    });
    const init = { method: 'POST', headers: new Headers({ 'X-Key': 'k' }), body: new URLSearchParams({ a: '1' }) };
    expect((await outcomeOf([fromUrl(url, init)])).values).to.deep.equal(['POST', 'k', 'a=1']);
  });

  it('follows redirects, and gives its password only to its own origin', async () => {
    const seen = [];
    const other = await serve(({ headers }, response) => seen.push(headers.authorization) && response.end('[1]'));
    const origin = await serve(({ url, headers }, response) => {
      seen.push(headers.authorization);
      response.writeHead(url === '/a' ? 301 : 307, { location: url === '/a' ? 'b' : other }).end();
    });
    const { names } = await outcomeOf([fromUrl(`${origin.replace('//', '//me:p%40%C3%A9@')}/a`)]);
    const basic = `Basic ${Buffer.from('me:p@é').toString('base64')}`;
    expect([names, seen]).to.deep.equal([['a'], [basic, basic, undefined]]);
  });

  it('fails with input/io, and shows neither password nor query', async () => {
    const failures: Record<string, (request: IncomingMessage, response: ServerResponse) => unknown> = {
      'status 403': ({ url }, response) => response.writeHead(403, `no access to ${url}`).end('[1]'),
      'more than 20 times': ({ url }, response) => response.writeHead(302, { location: url }).end(),
      'no http or https URL': ({ url }, response) => response.writeHead(302, { location: `file://${url}` }).end(),
      'socket hang up': ({ socket }) => socket.destroy(),
      'sent nothing for 0.05 s': () => undefined,
    };
    for (const [words, listener] of Object.entries(failures)) {
      const url = `${(await serve(listener)).replace('//', '//me:secret@')}/a?key=secret`;
      const source = fromUrl(url, words.includes('nothing') ? { stallTimeout: 50 } : {});
      const error = await failureOf(load(source, model));
      expect(error.message).to.contain('input/io').and.to.contain(words);
      expect(inspect([error, source], { depth: null, showHidden: true })).not.to.contain('secret');
    }
  });

  for (const [encoding, pack] of Object.entries({ gzip: gzipSync, deflate: deflateSync, br: brotliCompressSync })) {
    it(`undoes the content encoding ${encoding}, and finds it cut off`, async () => {
      const [body, headers] = [pack(TEXT), { 'content-encoding': encoding, etag: '"1"' }];
      const { url } = await serveInTurn({ body, headers }, { body: body.subarray(0, -2), headers });
      const { values, progress } = await outcomeOf([fromUrl(url)]);
      expect([values, progress[0].totalBytes]).to.deep.equal([ALL, undefined]);
      expect((await outcomeOf([fromUrl(url)])).message).to.contain('content encoding is damaged');
    });
  }

  describe('after a cut', () => {
    const modified = { 'last-modified': 'Mon, 01 Jan 2024 00:00:00 GMT' };

    it('goes on with Range, as often as that brings something', async () => {
      for (const headers of [{ etag: '"1"' }, modified]) {
        const { url, requests } = await serveInTurn({ headers, cutAfter: 2001 });
        const { values, summary } = await outcomeOf([fromUrl(url)]);
        expect([values, summary.ok, requests.length]).to.deep.equal([ALL, true, 7]);
        expect(requests[2].headers).to.include({ range: 'bytes=4002-', 'if-range': Object.values(headers)[0] });
      }
    });

    it('passes over what it has, if the server ignores Range or encodes', async () => {
      const encoded = { body: gzipSync(TEXT), headers: { 'content-encoding': 'gzip', etag: '"1"' } };
      for (const serving of [{ ignoresRange: true }, encoded]) {
        const { url } = await serveInTurn({ ...serving, cutAfter: 2001 }, serving);
        const { values, summary } = await outcomeOf([fromUrl(url)]);
        expect([values, summary.ok]).to.deep.equal([ALL, true]);
      }
    });

    const body = Buffer.from(TEXT.toString().replaceAll('1', '2'));
    const refusals: Record<string, [Serving, Serving]> = {
      'the file has changed': [{}, { body, headers: { etag: '"2"' }, ignoresRange: true }],
      'the file has changed since': [{}, { body, headers: { etag: '"2"' } }],
      'has changed': [{ headers: modified }, { body: Buffer.concat([body, body]), headers: modified }],
      changed: [{}, { body, headers: {}, ignoresRange: true }],
      'no ETag': [{ headers: {} }, {}],
      'no ETag or Last-Modified': [{ headers: { etag: 'W/"1"' } }, {}],
    };
    it('never joins two files, or two that it cannot tell apart', async () => {
      for (const [words, [first, second]] of Object.entries(refusals)) {
        const { url } = await serveInTurn({ ...first, cutAfter: 20 }, second);
        const { values, faults, message } = await outcomeOf([fromUrl(url)]);
        expect([values, faults], words).to.deep.equal([ALL.slice(0, 10), ['a.ndjson input/io']]);
        expect(message).to.contain('cut after 20 bytes').and.to.contain(words);
      }
    });

    it('gives up when three tries bring nothing', async () => {
      const { url, requests } = await serveInTurn({ cutAfter: 20, ignoresRange: true });
      const { setTimeout: real } = globalThis;
      const hasty = (action, time) => real(action, time <= 1000 ? 0 : time);
      Object.assign(globalThis, { setTimeout: hasty });
      const { message } = await outcomeOf([fromUrl(url)]).finally(() => (globalThis.setTimeout = real));
      expect(message).to.contain('3 more tries');
      expect(requests).to.have.length(4);
    });

    it('is no success where the chunks of a closing connection just stop', async () => {
      const url = await serve((_, response) => {
        response.writeHead(200, { connection: 'close' }).write('1\n2\n', () => response.socket.end());
      });
      expect((await outcomeOf([fromUrl(`${url}/a.ndjson`)])).faults).to.deep.equal(['a.ndjson input/io']);
    });
  });

  it('gives up on a server that stalls in the body, also of no stated length', async () => {
    const url = await serve(({ socket }) => socket.write('HTTP/1.0 200 OK\r\n\r\n1\n2\n'));
    const { values, message } = await outcomeOf([fromUrl(`${url}/a.ndjson`, { stallTimeout: 200 })]);
    expect([values, message]).to.deep.equal([[1, 2], 'the input cannot be read: the server sent nothing for 0.2 s']);
  });

  it('does not take a slow reader for a stalled server', async () => {
    const { url } = await serveInTurn({});
    const node = ({ index }) => index === 0 && setTimeout(300);
    expect((await read(fromUrl(url, { stallTimeout: 200 }), model, { node })).nodes).to.equal(ALL.length);
  });

  it('lets go of a stalled server when the read is aborted', async () => {
    const half = tarOf({ 'a.json': '[1]', 'b.json': '[2]' });
    for (const sent of ['', '[1, ', half.subarray(0, 514), half.subarray(0, 1100)]) {
      const controller = new AbortController();
      let closed: Promise<unknown>;
      const url = await serve((_, response) => {
        closed = once(response, 'close');
        response.write(sent, () => void setTimeout(20).then(() => controller.abort('enough')));
      });
      expect(await failureOf(readAll(sourcesAt(url), model, {}, { signal: controller.signal }))).to.equal('enough');
      await closed;
    }
  });

  it('gives ranges, unless the server ignores them or encodes', async () => {
    const { url } = await serveInTurn({ cutAfter: 700 });
    for (const [start, end] of [[0, 0], [5, 9], [10, 2000], [TEXT.length - 3], [TEXT.length - 3, 1e9], [1e9]]) {
      const chunks = [];
      for await (const chunk of await openRange(fromUrl(url), start, end)) chunks.push(chunk);
      expect(Buffer.concat(chunks), `${start}-${end}`).to.deep.equal(TEXT.subarray(start, end));
    }
    for (const serving of [{ ignoresRange: true }, { headers: { 'content-encoding': 'gzip' } }]) {
      expect(await openRange(fromUrl((await serveInTurn(serving)).url), 5)).to.equal(undefined);
    }
  });

  it('is read from a checkpoint, which holds no secret', async () => {
    const { text: body, all } = numbers(40_000);
    for (const ignoresRange of [false, true]) {
      const { url, requests } = await serveInTurn({ body, ignoresRange });
      const source = fromUrl(`${url}?key=secret`);
      let values = [];
      for await (const split of splits(source, model, { size: 100_000 })) {
        expect(JSON.stringify(split)).not.to.contain('secret');
        values = values.concat((await load(source, model, split)).nodes.item);
      }
      expect(values).to.deep.equal(all);
      if (!ignoresRange) expect(requests.at(-1).headers.range).to.match(/^bytes=\d{6}-$/);
    }
  });
});

describe('a Response as a source', () => {
  const serve = servers();

  it('tells its name, without the query, and its size', async () => {
    const url = await serve((request, response) => answer(request, response, {}));
    const { values, names, progress } = await outcomeOf([await fetch(`${url}/a.ndjson?key=secret`)]);
    expect([values, names[0], progress[0].totalBytes]).to.deep.equal([ALL, 'a.ndjson', TEXT.length]);
  });

  it('may have no URL, or no body', async () => {
    const { names, faults } = await outcomeOf([new Response('[1]'), new Response(null, { status: 204 })]);
    expect([names, faults]).to.deep.equal([['input-1'], ['input-2 input/empty']]);
  });

  it('fails with input/io for a status that is not 2xx', async () => {
    const { diagnostic, cause } = await failureOf(load(new Response('[1]', { status: 404 }), model));
    expect([diagnostic.code, cause.status]).to.deep.equal(['input/io', 404]);
  });
});
