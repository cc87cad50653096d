/**
 * Checks an uploaded feed as it arrives, and answers with its diagnostics: `npx tsx docs/examples/upload.ts 8080`,
 * then `curl --data-binary @fixtures/shop.xml http://127.0.0.1:8080`
 */
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { read, ReadError } from 'millrace';
import { shop } from './shop-model.js';

const MOST_DIAGNOSTICS = 100;

async function check(request: IncomingMessage): Promise<{ status: number; body: object }> {
  const diagnostics: object[] = [];
  // A read that ends early destroys its Node stream, and a destroyed request takes the connection with it.
  // This iterator leaves the request alone, so that there is someone to answer.
  const chunks = request.iterator({ destroyOnReturn: false });
  const outcome = await read(
    chunks,
    shop,
    {
      // The fields are picked, as a diagnostic's `value` may be a bigint, which JSON.stringify refuses.
      diagnostic: ({ severity, code, message, location }) => {
        if (diagnostics.length >= MOST_DIAGNOSTICS && severity !== 'fatal') return;
        diagnostics.push({ severity, code, message, line: location.line, column: location.column });
      },
    },
    { name: 'upload', maxErrors: MOST_DIAGNOSTICS, limits: { recordSize: 2 ** 20 } },
  ).catch((error: unknown) => {
    if (error instanceof ReadError) return error;
    throw error;
  });
  const isFatal = outcome instanceof ReadError;
  const { ok, nodes, rejected } = isFatal ? outcome.summary : outcome;
  return { status: isFatal ? 400 : ok ? 200 : 422, body: { accepted: nodes, rejected, diagnostics } };
}

const server = createServer(async (request, response) => {
  const { status, body } = await check(request).catch((error: unknown) => {
    console.error(error);
    return { status: 500, body: {} };
  });
  // Discards the rest of the upload: many clients read no answer until they have sent it all.
  request.resume();
  response.writeHead(status, { 'content-type': 'application/json' }).end(`${JSON.stringify(body)}\n`);
});

server.listen(Number(process.argv[2] ?? 8080), '127.0.0.1', () => {
  console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
});
