import { expect } from 'chai';
import { createParser, defineModel, ReadError } from '../../src/index.js';

/** Cuts bytes into chunks of the given sizes, over and over. */
export function cut(bytes, sizes) {
  const chunks = [];
  for (let start = 0, i = 0; start < bytes.length; i++) {
    chunks.push(bytes.subarray(start, (start += sizes[i % sizes.length])));
  }
  return chunks;
}

/** Every event but progress, in order. After a fatal fault the last is its diagnostic. */
export function eventsOf(chunks, model, options = {}) {
  const events = [];
  const note = (event) => void events.push(event);
  const parser = createParser(model, { node: note, diagnostic: note, rejected: note, end: note }, options);
  try {
    for (const chunk of chunks) parser.write(chunk);
    parser.end();
  } catch (error) {
    if (!(error instanceof ReadError)) throw error;
    expect(events.at(-1)).to.equal(error.diagnostic);
  }
  return events;
}

export function sorted(events) {
  const ofKind = (kind) => events.filter((event) => event.kind === kind);
  const nodes = ofKind('node');
  const diagnostics = ofKind('diagnostic');
  return {
    events,
    nodes,
    diagnostics,
    values: nodes.map(({ value }) => value),
    codes: diagnostics.map(({ code }) => code),
    rejected: ofKind('rejected'),
    summary: ofKind('end')[0],
  };
}

export function modelOf({ types, select, schema } = {}) {
  return defineModel(types ?? { item: { select, schema } });
}

/** Reads in both lanes and under several chunkings, which must all give the same events. */
export function readEveryWay(input, setup = {}) {
  const bytes = Buffer.from(input);
  const model = modelOf(setup);
  const events = eventsOf([bytes], model, setup.options);
  for (const fastLane of [true, false]) {
    for (const sizes of bytes.length > 20_000 ? [[65_536], [4099]] : [[65_536], [1], [7, 30]]) {
      const other = eventsOf(cut(bytes, sizes), model, { ...setup.options, fastLane });
      expect(other, `fastLane ${fastLane}, chunks of ${sizes}`).to.deep.equal(events);
    }
  }
  return sorted(events);
}

/** The location of what follows some text. */
export function locationAfter(text) {
  const lines = text.replace(/^\ufeff/, '').split(/\r\n?|\n/);
  return { line: lines.length, column: lines.at(-1).length + 1, offset: Buffer.byteLength(text) };
}

const MARK = /«([\w/-]+)»/g;

/**
 * Reads text in which `«code»` stands before each place that must be blamed, and expects just those diagnostics and
 * these values.
 */
export function reads(marked, values, setup = {}) {
  const result = readEveryWay(marked.replace(MARK, ''), setup);
  const expected = [...marked.matchAll(MARK)].map(({ 1: code, index }) => ({
    code,
    location: locationAfter(marked.slice(0, index).replace(MARK, '')),
  }));
  const found = result.diagnostics.map(({ code, location }) => ({ code, location }));
  expect(found.sort((a, b) => a.location.offset - b.location.offset)).to.deep.equal(expected);
  expect(result.values).to.deep.equal(values);
  return result;
}
