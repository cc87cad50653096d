import { Console } from 'node:console';
import { Writable } from 'node:stream';
import { expect } from 'chai';
import pino from 'pino';
import winston from 'winston';
import { logger } from '../../src/report/index.js';
import { bare, PRICE } from './support.js';

const ALL = (['verbose', 'info', 'warning', 'error', 'fatal'] as const).map((severity) => bare({ severity }));
const TRICKY = { ...PRICE, message: 'found "%s %d"', value: 1n };
const LINE = 'feed.xml:88412:12: error model/type: found "%s %d"';
const { code, severity, source, location, record, path, hint } = PRICE;
const FIELDS = { code, severity, source, location, record, path, hint };

async function logged(create, diagnostics) {
  const lines: string[] = [];
  const stream = new Writable({
    write(chunk, _, done) {
      lines.push(String(chunk).trimEnd());
      done();
    },
  });
  const reporter = logger(create(stream));
  for (const diagnostic of diagnostics) reporter.diagnostic(diagnostic);
  await new Promise(setImmediate);
  return lines;
}

describe('logger', () => {
  it('gives console one line', async () => {
    expect(await logged((stream) => new Console(stream), [TRICKY])).to.eql([LINE]);
  });

  it('gives pino the level, the line and the fields', async () => {
    const create = (stream) => pino({ level: 'debug' }, stream).child({ job: 7 });
    const entries = (await logged(create, [TRICKY, ...ALL])).map((line) => JSON.parse(line));
    expect(entries[0]).to.deep.include({ job: 7, msg: LINE, diagnostic: FIELDS });
    expect(entries.slice(1).map(({ level }) => level)).to.eql([20, 30, 40, 50, 50]);
  });

  it('gives winston the level, the line and the fields', async () => {
    const create = (stream) =>
      winston
        .createLogger({ level: 'debug', transports: [new winston.transports.Stream({ stream })] })
        .child({ job: 7 });
    const entries = (await logged(create, [TRICKY, ...ALL])).map((line) => JSON.parse(line));
    expect(entries[0]).to.eql({ job: 7, level: 'error', message: LINE, diagnostic: FIELDS });
    expect(entries.slice(1).map(({ level }) => level)).to.eql(['debug', 'info', 'warn', 'error', 'error']);
  });

  it("takes winston's syslog levels", async () => {
    const { levels } = winston.config.syslog;
    const create = (stream) =>
      winston.createLogger({ levels, level: 'debug', transports: [new winston.transports.Stream({ stream })] });
    const entries = (await logged(create, ALL)).map((line) => JSON.parse(line));
    expect(entries.map(({ level }) => level)).to.eql(['debug', 'info', 'warning', 'error', 'error']);
  });
});
