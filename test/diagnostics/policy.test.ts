import { expect } from 'chai';
import { z } from 'zod';
import { handle, load, read, ReadError } from '../../src/index.js';
import { modelOf, readEveryWay } from '../support/reading.js';

const schema = z.object({ n: z.number() });
const model = modelOf({ schema });
const WARNING_AND_ERROR = '[{"n":1,},{"n":"x"},{"n":3}]';

/** The events, in short. */
function story(input, options, setup = { schema }) {
  return readEveryWay(input, { ...setup, options }).events.map((event) => {
    if (event.kind === 'diagnostic') return `${event.severity} ${event.code}`;
    return event.kind === 'node' ? event.value : event.kind === 'end' ? `ok: ${event.ok}` : event.kind;
  });
}

describe('severity', () => {
  it('is the default, then strict, then a family rule, then a rule, then a handler', () => {
    const first = (options) => story('[{"n":1,}]', options)[0];
    const rules = { 'json/*': 'info' };
    expect(first({})).to.equal('warning json/trailing-comma');
    expect(first({ strict: true })).to.equal('error json/trailing-comma');
    expect(first({ strict: true, rules })).to.equal('info json/trailing-comma');
    expect(first({ rules: { ...rules, 'json/trailing-comma': 'fatal' } })).to.equal('fatal json/trailing-comma');
    expect(first({ strict: true, handlers: [handle('json/*', () => ({ severity: 'off' }))] })).to.deep.equal({ n: 1 });
  });

  it('of what is only worth knowing is left alone by family rules and handlers', () => {
    const options = { rules: { 'model/*': 'error' }, handlers: [handle('model/*', () => expect.fail())] };
    expect(story('[{"n":1,"x":1}]', options)).to.deep.equal(['info model/unknown-field', { n: 1 }, 'ok: true']);
  });

  it('rejects every record with an unknown field once that is an error', () => {
    const rejection = ['error model/unknown-field', 'rejected'];
    expect(story('[{"n":1,"x":1},{"n":2,"x":1}]', { rules: { 'model/unknown-field': 'error' } })).to.deep.equal([
      ...rejection,
      ...rejection,
      'ok: false',
    ]);
  });

  it('cannot be lowered so far that a broken record is delivered, or a cut-off input accepted', () => {
    const rules = { 'json/syntax': 'warning', 'input/truncated': 'off' };
    expect(story('[{"n":x},', { rules })).to.deep.equal(['warning json/syntax', 'rejected', 'fatal input/truncated']);
  });

  it('below the level is counted from warnings up, but not delivered', async () => {
    const { diagnostics, summary } = await load(WARNING_AND_ERROR, model, { level: 'error' });
    expect(diagnostics.map(({ code }) => code)).to.deep.equal(['model/type']);
    expect(summary.counts).to.deep.equal({ verbose: 0, info: 0, warning: 1, error: 1, fatal: 0 });
  });
});

describe('an error that nobody would hear of', () => {
  const outcome = (visitor, options) =>
    read(WARNING_AND_ERROR, model, visitor, options).then(
      ({ rejected }) => rejected,
      (error) => error,
    );
  const ignore = () => undefined;
  const silenced = { rules: { 'model/type': 'off' } };

  it('is thrown, with what was read so far', async () => {
    const error = await outcome({ node: ignore });
    expect(error).to.be.instanceOf(ReadError);
    expect(error.message).to.equal('input:1:16: model/type: n must be a number, found "x"');
    expect(error.summary).to.include({ ok: false, nodes: 1 });
  });

  it('includes a rejection whose diagnostic is turned off', async () => {
    expect(await outcome({ diagnostic: ignore })).to.equal(1);
    expect(await outcome({ rejected: ignore }, silenced)).to.equal(1);
    expect((await outcome({ diagnostic: ignore }, silenced)).diagnostic).to.include({
      code: 'model/type',
      severity: 'fatal',
    });
  });
});

describe('handlers', () => {
  it('replace a missing, a repeated or a whole value', () => {
    const handlers = [handle('model/*', ({ path }) => ({ replace: path === '' ? { n: 9 } : 0 }))];
    expect(story('<r><i/><i n="1"><n>2</n></i><i>text</i></r>', { handlers })).to.deep.equal([
      ...['warning model/missing-field', { n: 0 }, 'warning model/repeated-field', { n: 0 }],
      ...['warning model/type', { n: 9 }, 'ok: true'],
    ]);
  });

  it('leave the other faults of the record standing, and are asked about each once', () => {
    const asked = [];
    const handlers = [{ accepts: ({ path }) => asked.push(path) && path === '/b', handle: () => ({ replace: 1 }) }];
    const pair = { schema: z.object({ a: z.number(), b: z.number() }) };
    expect(story('[{"a":"x","b":"y"}]', { handlers }, pair)).to.deep.equal([
      'error model/type',
      'warning model/type',
      'rejected',
      'ok: false',
    ]);
    expect(asked.slice(0, 4)).to.deep.equal(['/a', '/b', '/a', '/b']);
  });

  it('have a replacement judged again', () => {
    const handlers = [handle('model/type', () => ({ replace: 'no better' }))];
    expect(story('[{"n":"x"}]', { handlers })).to.deep.equal([
      'warning model/type',
      'error model/type',
      'rejected',
      'ok: false',
    ]);
  });

  it('cannot replace for ever down a recursive schema', async () => {
    const chain = z.object({
      get next() {
        return chain;
      },
    });
    const { rejected } = await load('[{}]', modelOf({ schema: chain }), {
      handlers: [handle('model/*', () => ({ replace: {} }))],
    });
    expect(rejected).to.have.length(1);
  });

  it('cannot replace in a record whose text is broken', () => {
    const handlers = [handle('json/*', () => ({ replace: { n: 1 } }))];
    expect(story('[{"n":x}]', { handlers })).to.deep.equal(['error json/syntax', 'rejected', 'ok: false']);
  });

  it('end the read with what they throw, and must not be asynchronous', async () => {
    const failure = (decide) => load('[{}]', model, { handlers: [handle('model/*', decide)] }).catch((error) => error);
    expect(await failure(() => JSON.parse('{'))).to.be.instanceOf(SyntaxError);
    expect((await failure(async () => ({}))).message).to.contain('asynchronous');
    const handlers = [{ accepts: async () => false, handle: () => undefined }];
    expect((await load('[{}]', model, { handlers }).catch((error) => error)).message).to.contain('asynchronous');
    expect((await failure(() => ({ severity: 'loud' }))).message).to.contain('"loud"');
  });
});

describe('messages', () => {
  it('reword by code, from the parameters', async () => {
    const messages = {
      'model/type': ({ field, found }) => ({ message: `${field}: ${found} ist keine Zahl` }),
      'json/trailing-comma': 'Komma',
    };
    const { diagnostics } = await load(WARNING_AND_ERROR, model, { messages });
    expect(diagnostics.map(({ message, hint }) => [message, hint])).to.deep.equal([
      ['Komma', 'remove it'],
      ['n: x ist keine Zahl', undefined],
    ]);
  });
});

describe('a mistake in the options', () => {
  const mistakes = [
    [{ failfast: true }, 'unknown option "failfast"; did you mean "failFast"?'],
    [{ format: 'csv' }, 'option format must be xml, json or ndjson, found "csv"'],
    [{ encoding: 'ebcdic' }, 'option encoding'],
    [{ maxErrors: 0 }, 'option maxErrors'],
    [
      { rules: { 'xml/syntax': 'quiet' } },
      'option rules.xml/syntax must be verbose, info, warning, error, fatal or off, found "quiet"',
    ],
    [{ rules: { 'xml/sintax': 'off' } }, 'did you mean "xml/syntax"?'],
    [{ rules: { '*': 'off' } }, 'name a family'],
    [{ messages: { 'shop/x': 'y' } }, 'unknown code'],
    [{ messages: { 'xml/syntax': { hint: 'y' } } }, 'option messages.xml/syntax'],
    [{ limits: { size: 1 } }, 'unknown limit'],
    [{ handlers: [() => undefined] }, 'option handlers'],
  ];
  for (const [options, message] of mistakes) {
    it(`is a TypeError: ${message}`, async () => {
      const error = await load('[]', model, options).catch((error) => error);
      expect(error).to.be.instanceOf(TypeError);
      expect(error.message).to.contain(message);
    });
  }
});
