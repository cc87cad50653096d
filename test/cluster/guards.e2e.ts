import { Queue } from 'bullmq';
import { expect } from 'chai';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { cleanUp, cluster, feed, inRanges, serveHttp, until } from './support.js';

describe('a worker', () => {
  afterEach(cleanUp);

  it('reads and writes only under its root, with links resolved', async () => {
    const c = await cluster();
    for (const name of ['root/linked', 'root-too', 'elsewhere']) fs.mkdirSync(c.path(name), { recursive: true });
    for (const name of ['root/feed.xml', 'root-too/feed.xml']) fs.writeFileSync(c.path(name), feed(10));
    fs.symlinkSync('../feed.xml', c.path('root/link.xml'));
    fs.symlinkSync('../elsewhere', c.path('root/away'));
    fs.symlinkSync('../../elsewhere', c.path('root/linked/item'));
    fs.symlinkSync('root', c.path('alias'));
    await c.worker('--root alias');
    const refused = [
      ...['feed.xml', 'root/../feed.xml', 'root/link.xml', 'root-too/feed.xml', 'root/away/../feed.xml'].map(
        (path) => `check ${path}`,
      ),
      ...['out/', 'root/away/out/', 'root/linked/'].map((out) => `read root/feed.xml --out ${out}`),
    ];
    for (const args of refused) {
      const { status, stderr } = await c.submit(args).done;
      expect(stderr, args).to.contain("is not under the worker's root");
      expect(status).to.equal(2);
    }
    expect(fs.readdirSync(c.path('.'), { recursive: true }).filter((name) => name.includes('part-'))).to.deep.equal([]);
    expect((await c.submit('read alias/feed.xml --out root/out/').done).status).to.equal(0);
  });

  it('fetches only from the origins that it was given, also after a redirect', async () => {
    let requests = 0;
    const serve = inRanges(feed());
    const other = await serveHttp((request, response) => (requests++, serve(request, response)));
    const given = await serveHttp((_, response) =>
      response.writeHead(302, { location: `${other}/feed.xml?key=hush` }).end(),
    );
    const c = await cluster();
    const worker = await c.worker(`--origin ${given}`);
    for (const origin of [other, given]) {
      requests = 0;
      const { status, stderr } = await c.submit(`check ${origin}/feed.xml`).done;
      expect(stderr).to.contain(`the worker was not given the origin ${other}\n`);
      expect([status, requests], 'only the command itself has looked').to.deep.equal([2, 1]);
    }
    worker.child.kill();
    await Promise.all([worker.done, c.worker(`--origin ${given} --origin ${other}`)]);
    expect((await c.submit(`check ${given}/feed.xml`).done).status).to.equal(1);
  });

  it('refuses a job whose data is not valid, at the first try, and works on', async () => {
    const c = await cluster({ 'small.xml': feed(10) });
    const waiting = c.submit('read small.xml --out out/');
    const findJob = async () => (await c.redis.keys()).find((key) => key.includes('-read-'));
    await until(findJob);
    waiting.child.kill('SIGKILL');
    const [prefix, name, id] = (await findJob())!.split(':');
    await c.redis.ask(async (connection) => {
      const queue = new Queue(name, { connection, prefix });
      const good = (await queue.getJob(id))!.data;
      const changes: [object | null, string][] = [
        [null, 'must be'],
        [{ version: 2 }, 'version must be 1'],
        [{ model: 'other.mjs' }, 'unknown field "model"'],
        [{ run: '../..' }, 'run must be'],
        [{ source: { ...good.source, number: '../x' } }, 'source.number must be'],
        [{ source: { ...good.source, address: 'small.xml' } }, 'not under'],
        [{ source: { ...good.source, address: c.path('.') } }, 'no regular file'],
        [{ source: { ...good.source, kind: 'url', address: `file://${c.path('small.xml')}` } }, 'http or https'],
        [{ options: { level: 'loud' } }, 'option level'],
        [{ from: { version: 1, location: { line: 1, column: 1, offset: 9 } } }, 'no usable checkpoint'],
        [{ out: { ...good.out, format: '../x' } }, 'out.format must be'],
        [{ out: { ...good.out, type: '../x' } }, 'no type'],
      ];
      await queue.remove(id);
      await c.worker();
      for (const [change, reason] of changes) {
        const job = await queue.add('read', change && { ...good, ...change }, { attempts: 3 });
        await until(() => job.isFailed());
        const { failedReason, attemptsMade } = (await queue.getJob(job.id!))!;
        expect([attemptsMade, failedReason]).to.satisfy(
          () => attemptsMade === 1 && failedReason.includes(reason),
          failedReason,
        );
      }
      await queue.close();
    });
    expect(c.partsOf('item')).to.deep.equal([]);
    expect((await c.submit('read small.xml --out out/').done).status).to.equal(0);
  });

  it('reaches Redis by TLS and with a password, which it never prints', async () => {
    const keys = await cluster();
    const [key, cert] = [keys.path('key.pem'), keys.path('cert.pem')];
    const subject = ['-subj', '/CN=test', '-addext', 'subjectAltName=IP:127.0.0.1'];
    execFileSync(
      'openssl',
      ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject],
      { stdio: 'ignore' },
    );
    const tls = ['--tls-key-file', key, '--tls-cert-file', cert, '--tls-auth-clients', 'no'];
    const c = await cluster({ 'feed.xml': feed(40) }, (port) => [
      '--port',
      '0',
      '--tls-port',
      String(port),
      ...tls,
      '--requirepass',
      'hush/@',
    ]);
    const place = `127.0.0.1:${c.redis.port}/3`;
    const trust = { NODE_EXTRA_CA_CERTS: cert };
    const check = (url: string, env = {}) => c.run(`check feed.xml --model model.mjs --queue ${url}`, { env });
    const worker = await c.worker(undefined, { ...trust, MILLRACE_REDIS_PASSWORD: 'hush/@' }, `rediss://${place}`);
    expect((await check(`rediss://:hush%2F%40@${place}`, trust)).stdout).to.equal('ok: 41 records\n');
    const failures = {
      'the user or the password is wrong': check(`rediss://:hushed@${place}`, trust),
      'it needs a password': check(`rediss://${place}`, trust),
      'self-signed certificate': check(`rediss://:hush%2F%40@${place}`),
      'the queue must be redis://': check(`rediss://:hush/@@${place}`, trust),
    };
    for (const [message, result] of Object.entries(failures)) {
      expect((await result).stderr)
        .to.contain(message)
        .and.not.to.contain('hush');
    }
    worker.child.kill();
    expect((await worker.done).stderr).not.to.contain('hush');
  });
});
