import { read, ReadError, splits } from '../../src/index.js';

/** As it comes back from a file or a database. */
export const stored = (value) => JSON.parse(JSON.stringify(value));

const REMARKS = ['unknown-field', 'guessed-wrapper', 'joined-text', 'mixed-content', 'rounded', 'unused-selector'];

/** A remark that is made once is made again by a new read, unless these rules make it one for every record. */
export const FOR_EVERY_RECORD = Object.fromEntries(REMARKS.map((name) => [`model/${name}`, 'error']));

/** They tell of a read, and not of a place in the input. */
const GIVEN_ONCE = ['input/format', 'input/no-fast-lane', 'model/unmatched-outer'];

/** A visitor that keeps the events which no split may change, and each checkpoint with the count of those before it. */
export function tracer() {
  const [events, checkpoints] = [[], []];
  const note = (event) => void (GIVEN_ONCE.includes(event.code) || events.push(event));
  const progress = ({ checkpoint }) => void (checkpoint && checkpoints.push({ checkpoint, before: events.length }));
  return { events, checkpoints, visitor: { node: note, diagnostic: note, rejected: note, progress } };
}

/** After a fatal fault there is no summary, and the last event is its diagnostic. */
export async function trace(source, model, options) {
  const { events, checkpoints, visitor } = tracer();
  const summary = await read(source, model, visitor, options).catch((error) => {
    if (!(error instanceof ReadError)) throw error;
  });
  return { events, checkpoints, summary };
}

export async function splitsOf(source, model, options) {
  const all = [];
  for await (const split of splits(source, model, options)) all.push(stored(split));
  return all;
}

export const many = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
