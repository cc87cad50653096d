import { expect } from 'chai';
import { once } from 'node:events';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { bundleRoutes, file, useSite } from './support.js';

const COUNT = 50_000;
const FEED = Buffer.from(
  `<feed>${Array.from({ length: COUNT }, (_, id) => `<item id="${id}">é${id}</item>`).join('\n')}</feed>`,
);
const WHOLE = { count: COUNT, inOrder: true, codes: [], outcome: { ok: true, stopped: false } };
const PAGE = '<link rel="icon" href="data:,"><script type="module" src="/bundle/main.js"></script>';

const halves = (bytes: Buffer): Buffer[] => [bytes.subarray(0, bytes.length >> 1), bytes.subarray(bytes.length >> 1)];

describe('the library in Chromium', () => {
  const site = useSite(async () => ({
    '/': file('text/html', PAGE),
    ...(await bundleRoutes(join(import.meta.dirname, 'probe.js'))),
  }));

  /** Holds the second half back until the page has seen a record. A reader that waits for the whole body hangs. */
  function serveInHalves(bytes: Buffer, headers = {}): void {
    const [first, second] = halves(bytes);
    site.routes['/feed.xml.gz'] = (feed) => {
      feed.writeHead(200, { 'content-type': 'application/octet-stream', ...headers }).write(first);
      site.routes['/more'] = (response) => {
        feed.end(second);
        response.end();
      };
    };
  }

  it('reads a gzip response as it arrives', async () => {
    serveInHalves(gzipSync(FEED));
    expect(await site.page.evaluate('readFeed()')).to.deep.equal(WHOLE);
  });

  it('reads a gzip response of several members', async () => {
    const pieces = [...halves(FEED).flatMap(halves), Buffer.alloc(0)];
    serveInHalves(Buffer.concat(pieces.map((piece) => gzipSync(piece))));
    expect(await site.page.evaluate('readFeed()')).to.deep.equal(WHOLE);
  });

  it('reads a response that the browser has unzipped', async () => {
    serveInHalves(gzipSync(FEED), { 'content-encoding': 'gzip' });
    expect(await site.page.evaluate('readFeed()')).to.deep.equal(WHOLE);
  });

  it('reads a URL, and goes on after a cut connection', async () => {
    site.routes['/feed.xml'] = (response) => {
      const start = Number(/\d+/.exec(response.req.headers.range ?? '0')?.[0]);
      const head = { etag: '"1"', 'cache-control': 'no-store', 'content-length': FEED.length - start };
      const range = { 'content-range': `bytes ${start}-${FEED.length - 1}/${FEED.length}` };
      if (response.req.headers.range) response.writeHead(206, { ...head, ...range }).end(FEED.subarray(start));
      else response.writeHead(200, head).write(halves(FEED)[0], () => response.socket?.end());
    };
    expect(await site.page.evaluate("readUrl('/feed.xml')")).to.deep.equal({ ok: true, nodes: COUNT });
  });

  it('fails on gzip that lacks its last bytes', async () => {
    serveInHalves(gzipSync(FEED).subarray(0, -4));
    expect(await site.page.evaluate('readFeed()')).to.deep.include({
      codes: ['input/truncated'],
      outcome: 'ReadError',
    });
  });

  it('closes the connection when the read is stopped', async () => {
    const closed = new Promise((resolve) => {
      site.routes['/feed.xml.gz'] = (response) => {
        response.write(halves(gzipSync(FEED))[0]);
        resolve(once(response, 'close'));
      };
    });
    const result = await site.page.evaluate('readFeed({ stopAtFirst: true })');
    expect(result).to.deep.include({ count: 1, outcome: { ok: true, stopped: true } });
    await closed;
  });

  it('observes a Blob in the encoding that it declares', async () => {
    const bytes = Buffer.from('<?xml version="1.0" encoding="windows-1252"?><a><b>\x80 caf\xe9</b></a>', 'latin1');
    expect(await site.page.evaluate(`observeBytes([${[...bytes]}])`)).to.deep.equal(['€ café']);
  });

  it("reads cp949 with the browser's own decoder", async () => {
    const bytes = Buffer.from('<?xml version="1.0" encoding="cp949"?><a><b>\x8c\x63</b></a>', 'latin1');
    expect(await site.page.evaluate(`observeBytes([${[...bytes]}])`)).to.deep.equal(['똠']);
  });

  for (const [sources, codes] of [
    ["'self' 'wasm-unsafe-eval'", ['input/format']],
    ["'self'", ['input/format', 'input/no-fast-lane']],
  ] as const) {
    it(`reads under the Content Security Policy ${sources}, and tells if that costs the fast lane`, async () => {
      const headers = { 'content-type': 'text/html', 'content-security-policy': `script-src ${sources}` };
      // What a test evaluates is exempt from the policy, so the page itself must read.
      site.routes['/read.js'] = file('text/javascript', 'window.result = window.codesOf("<a><b/></a>")');
      site.routes['/strict'] = (response) =>
        response.writeHead(200, headers).end(`${PAGE}<script type="module" src="/read.js"></script>`);
      await site.page.goto(`${site.page.url()}strict`);
      expect(await site.page.evaluate('result')).to.deep.equal({ nodes: 1, codes });
    });
  }

  it('writes a report', async () => {
    const report = await site.page.evaluate('reportOn("<a><b>R & D</b></a>")');
    expect(report).to.contain('warning[xml/bare-ampersand]').and.to.contain('feed.xml:1:9');
  });
});
