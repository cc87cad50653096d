import { setImmediate as tick } from 'node:timers/promises';

/** A source that never ends: records 0, 1, 2 and so on, ten to a chunk. It counts its chunks, and knows if it was closed. */
export function endless() {
  const source = {
    pulled: 0,
    closed: false,
    async *[Symbol.asyncIterator]() {
      try {
        for (yield '['; ; await tick()) {
          const first = source.pulled++ * 10;
          yield Array.from({ length: 10 }, (_, i) => `${first + i},`).join('');
        }
      } finally {
        source.closed = true;
      }
    },
  };
  return source;
}

/** Lets all that is not held back run on for a while. */
export async function settle() {
  for (let i = 0; i < 50; i++) await tick();
}

export const failureOf = (promise) =>
  promise.then(
    () => Promise.reject(new Error('it did not fail')),
    (error) => error,
  );
