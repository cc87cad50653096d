/**
 * Imports a feed into PostgreSQL exactly once, however often it is killed and run again:
 * `PGDATABASE=shop npx tsx docs/examples/postgres.ts fixtures/shop.xml`
 */
import { read, type Checkpoint } from 'millrace';
import { fromFile } from 'millrace/node';
import pg from 'pg';
import { shop, type Product } from './shop-model.js';

const [feed] = process.argv.slice(2);
if (!feed) throw new Error('usage: postgres.ts FEED');

const database = new pg.Client();
let products: Product[] = [];
let rejects: string[] = [];

/** One transaction holds the records and the place after them, so the two can never disagree. */
async function commit(checkpoint: Checkpoint | null): Promise<void> {
  await database.query('BEGIN');
  await database.query('INSERT INTO product SELECT * FROM json_populate_recordset(null::product, $1)', [
    JSON.stringify(products),
  ]);
  await database.query('INSERT INTO reject SELECT $1, unnest($2::json[])', [feed, rejects]);
  await database.query('UPDATE import SET checkpoint = $2, done = $3 WHERE feed = $1', [feed, checkpoint, !checkpoint]);
  await database.query('COMMIT');
  console.log(`committed ${products.length} products and ${rejects.length} rejects`);
  [products, rejects] = [[], []];
}

async function importFrom(from: Checkpoint | undefined): Promise<void> {
  console.log(`reading from line ${from?.location.line ?? 1}`);
  await read(
    fromFile(feed),
    shop,
    {
      node: ({ value }) => products.push(value),
      rejected: ({ location, diagnostics, text }) =>
        rejects.push(JSON.stringify({ line: location.line, reasons: diagnostics.map(({ message }) => message), text })),
      diagnostic: ({ location, severity, message }) => console.error(`line ${location.line}: ${severity}: ${message}`),
      // The returned promise holds the reader back, so no more than one batch is ever waiting.
      progress: ({ checkpoint }) => checkpoint && commit(checkpoint),
      // After a fatal fault there is no end, and the import stays at its last checkpoint.
      end: () => commit(null),
    },
    { from, checkpointEvery: 2 ** 20 },
  );
}

await database.connect();
try {
  // Importers take turns. This also waits for the last commit of one that was killed.
  await database.query("SELECT pg_advisory_lock(hashtext('import'))");
  // Unlike jsonb, json takes any text that a checkpoint or a broken record may hold.
  await database.query(`
    CREATE TABLE IF NOT EXISTS product (id text NOT NULL, name text NOT NULL, price numeric NOT NULL, tags text[] NOT NULL);
    CREATE TABLE IF NOT EXISTS reject (feed text NOT NULL, record json NOT NULL);
    CREATE TABLE IF NOT EXISTS import (feed text PRIMARY KEY, checkpoint json, done boolean NOT NULL DEFAULT false)`);
  await database.query('INSERT INTO import (feed) VALUES ($1) ON CONFLICT DO NOTHING', [feed]);
  const { rows } = await database.query<{ checkpoint: Checkpoint | null; done: boolean }>(
    'SELECT checkpoint, done FROM import WHERE feed = $1',
    [feed],
  );
  if (!rows[0].done) await importFrom(rows[0].checkpoint ?? undefined);
  console.log(`${feed} is imported`);
} finally {
  await database.end();
}
