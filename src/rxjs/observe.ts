import { Observable, ReplaySubject, takeUntil, type OperatorFunction } from 'rxjs';
import type { Chunk, Model, ReadOptions, ReadEvent, Source } from '../index.js';
import { copy } from '../input/bytes.js';
import { asBytes, isChunk } from '../input/chunks.js';
import { acceptSource } from '../input/source.js';
import { forward } from '../api/adapters/forward-events.js';
import { checkOptions } from '../api/options.js';
import { PushedChunks } from '../api/adapters/pushed-chunks.js';
import type { Backpressure } from './backpressure.js';

export interface ObserveOptions extends ReadOptions {
  /** Has the reader wait for the work in its `map`. */
  readonly backpressure?: Backpressure;
}

/**
 * The events of a read, as a cold observable: each subscription reads the source, and unsubscribing closes it. Errors
 * in the data are values. Only a fatal fault is an error of the observable.
 */
export function observe<M extends Model>(source: Source, model: M, all: ObserveOptions = {}): Observable<ReadEvent<M>> {
  const { backpressure, ...options } = all;
  acceptSource(source);
  checkOptions(model, options);
  if (backpressure !== undefined && typeof backpressure.ready !== 'function') {
    throw new TypeError('option backpressure must come from backpressure()');
  }
  return new Observable((subscriber) => {
    const { done, cancel } = forward(source, model, options, (event) => {
      subscriber.next(event);
      if (event.kind === 'end') subscriber.complete();
      return backpressure?.ready();
    });
    done.catch((error: unknown) => subscriber.closed || subscriber.error(error));
    return cancel;
  });
}

/**
 * Turns an observable of chunks into events. A chunk's events follow it at once, unless gzip or the schema has to be
 * waited for. It cannot hold the chunks back: for slow work on a large source, use `observe`.
 */
export function parse<M extends Model>(model: M, options: ReadOptions = {}): OperatorFunction<Chunk, ReadEvent<M>> {
  checkOptions(model, options);
  return (source) =>
    new Observable((subscriber) => {
      // However the read ends, the source is left at once, which a synchronous one sees between two chunks.
      const closed = new ReplaySubject<void>();
      const chunks = new PushedChunks(() => closed.next());
      observe(chunks, model, options).subscribe(subscriber);
      source.pipe(takeUntil(closed)).subscribe({
        // Bytes may have to wait, by when their buffer may have been filled again.
        next: (chunk) => chunks.push(isChunk(chunk) && typeof chunk !== 'string' ? copy(asBytes(chunk)) : chunk),
        error: (error: unknown) => chunks.fail(error),
        complete: () => chunks.end(),
      });
    });
}
