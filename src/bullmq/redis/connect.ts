/** Opens a connection to Redis, or says within seconds why it cannot. Once open, it comes back after every outage. */
import type { Redis, RedisOptions } from 'ioredis';
import { reasonOf } from '../../node/system-error.js';
import type { Address } from './address.js';
import type { Peers } from './peers.js';

/** In milliseconds. A server that was started a moment ago gets the time to listen. */
const FIRST_CONTACT = 3000;
const RECONNECT_AFTER = 250;

/** Whether Redis has answered with an error that waiting will not end. */
export function isRefusal(error: unknown): error is Error {
  return (
    error instanceof Error &&
    error.name === 'ReplyError' &&
    !/^(?:LOADING|READONLY|BUSY|MASTERDOWN)/.test(error.message)
  );
}

/** The error itself is never passed on, as it holds the command that failed, which may be the one with the password. */
export function causeOf(error: unknown): string {
  if (error instanceof AggregateError) return causeOf(error.errors[0]);
  const reason = reasonOf(error);
  if (/^NOAUTH/.test(reason)) return 'it needs a password; give it in the URL, or in MILLRACE_REDIS_PASSWORD';
  if (/^WRONGPASS/.test(reason)) return 'the user or the password is wrong';
  return reason.replace(/,? with args beginning with.*/s, '').trim();
}

export async function connect({ Redis }: Peers, address: Address, options: RedisOptions): Promise<Redis> {
  const client = new Redis({ ...address.options, ...options, retryStrategy: () => RECONNECT_AFTER });
  let cause = 'it does not answer';
  let timer: NodeJS.Timeout | undefined;
  const isReady = await new Promise<boolean>((resolve) => {
    timer = setTimeout(resolve, FIRST_CONTACT, false);
    client.once('ready', () => resolve(true));
    client.on('error', (error: unknown) => {
      cause = causeOf(error);
      if (isRefusal(error)) resolve(false);
    });
  });
  clearTimeout(timer);
  if (isReady) return client;
  client.disconnect();
  throw new Error(`cannot reach Redis at ${address.name}: ${cause}`);
}
