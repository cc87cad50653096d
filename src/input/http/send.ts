/** Sends one request, follows its redirects, and undoes the content encoding of the answer. */
import { bytesOf } from '../source.js';
import type { Answer, Outgoing } from './exchange.js';
import { sendByNode } from './node-http.js';

async function sendByFetch({ url, init, headers, signal }: Outgoing): Promise<Answer> {
  const all = new Headers(init.headers);
  for (const [name, value] of Object.entries(headers)) if (!all.has(name)) all.set(name, value);
  const response = await fetch(url, { ...init, headers: all, signal });
  return { status: response.status, headers: response.headers, body: bytesOf(response.body ?? []) };
}

/**
 * Node's own `fetch` will not do. It takes cut-off gzip for whole, in Node 20 also cut-off chunks, and in Node 24 it
 * ends the process when a server closes the connection ahead of a slow reader. It serves one who gives a `dispatcher`.
 */
export function send(outgoing: Outgoing): Promise<Answer> {
  const hasNodeHttp = globalThis.process?.getBuiltinModule?.('node:http') !== undefined;
  if (!hasNodeHttp || 'dispatcher' in outgoing.init) return sendByFetch(outgoing);
  return sendByNode(outgoing);
}
