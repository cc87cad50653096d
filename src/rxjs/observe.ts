import { Observable, type OperatorFunction } from 'rxjs';
import type { Chunk, Model, ReadOptions, ReadEvent, Source } from '../index.js';
import { copy } from '../input/bytes.js';
import { asBytes } from '../input/chunks.js';
import { checkSource } from '../input/source.js';
import { Channel } from '../reader/channel.js';
import { forward } from '../reader/forward.js';
import { checkOptions } from '../reader/options.js';
import type { Backpressure } from './backpressure.js';

export interface ObserveOptions extends ReadOptions {
  /** Has the reader wait for the work in its `map`. */
  readonly backpressure?: Backpressure;
}

/**
 * The events of a read, as a cold observable: each subscription reads the source, and unsubscribing closes it. Errors
 * in the data are values. Only a fatal fault uses the error channel.
 */
export function observe<M extends Model>(source: Source, model: M, all: ObserveOptions = {}): Observable<ReadEvent<M>> {
  const { backpressure, ...options } = all;
  checkSource(source);
  checkOptions(model, options);
  if (backpressure !== undefined && typeof backpressure.ready !== 'function') {
    throw new TypeError('option backpressure must come from backpressure()');
  }
  return new Observable((subscriber) => {
    const { done, cancel } = forward(source, model, options, (event) => {
      subscriber.next(event);
      return backpressure?.ready();
    });
    done.then(
      () => subscriber.complete(),
      (error: unknown) => subscriber.closed || subscriber.error(error),
    );
    return cancel;
  });
}

/** Turns an observable of chunks into events. It cannot hold the chunks back: for a large source, use `observe`. */
export function parse<M extends Model>(model: M, options: ReadOptions = {}): OperatorFunction<Chunk, ReadEvent<M>> {
  checkOptions(model, options);
  return (chunks) =>
    new Observable((subscriber) => {
      const channel = new Channel<Chunk>();
      subscriber.add(observe(channel, model, options).subscribe(subscriber));
      return chunks.subscribe({
        // Bytes are read a little later, by when their buffer may have been filled again.
        next: (chunk) => channel.push(ArrayBuffer.isView(chunk) ? copy(asBytes(chunk)) : chunk),
        error: (error: unknown) => channel.close({ error }),
        complete: () => channel.close(),
      });
    });
}
