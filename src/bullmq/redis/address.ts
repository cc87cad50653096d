/** Where Redis is, and what its keys are called. */
import { createHash } from 'node:crypto';
import { isIP } from 'node:net';

/** The start of each key, in place of BullMQ's `bull`. */
export const PREFIX = 'millrace';

export interface Address {
  /** The only part that may be shown. */
  readonly name: string;
  readonly options: {
    readonly host: string;
    readonly port: number;
    readonly db: number;
    readonly username?: string;
    readonly password?: string;
    readonly tls?: { readonly servername?: string };
  };
}

/** It quotes nothing: in what cannot be parsed, nobody knows which part is the password. */
const FORM = 'the queue must be redis://[user:password@]host[:port][/database], or rediss:// for TLS';

function decoded(text: string): string | undefined {
  try {
    return decodeURIComponent(text) || undefined;
  } catch {
    throw new TypeError(`${FORM}; write a % in the password as %25`);
  }
}

export function addressOf(given: string | URL): Address {
  const url = URL.canParse(String(given)) ? new URL(given) : undefined;
  if (
    !url ||
    !/^rediss?:$/.test(url.protocol) ||
    !url.hostname ||
    !/^(?:\/\d*)?$/.test(url.pathname + url.search + url.hash)
  ) {
    throw new TypeError(FORM);
  }
  const host = url.hostname.replace(/^\[(.*)\]$/, '$1');
  return {
    name: `${url.protocol}//${url.host}${url.pathname}`,
    options: {
      host,
      port: Number(url.port || 6379),
      db: Number(url.pathname.slice(1)),
      username: decoded(url.username),
      password: decoded(url.password) ?? process.env.MILLRACE_REDIS_PASSWORD,
      tls: url.protocol === 'rediss:' ? { servername: isIP(host) ? undefined : host } : undefined,
    },
  };
}

/** A short name for a value, the same on every machine. It has no colon, which BullMQ refuses in names. */
export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 20);
}
