/**
 * Imports a feed into SQLite in batches, and keeps the rejected records in a file:
 * `npx tsx docs/examples/sqlite.ts fixtures/shop.xml shop.db rejects.ndjson`
 */
import { open, writeFile } from 'node:fs/promises';
import { setImmediate } from 'node:timers/promises';
import { read } from 'millrace';
import { fromFile } from 'millrace/node';
import initSqlJs from 'sql.js';
import { shop, type Product } from './shop-model.js';

const BATCH_SIZE = 1000;

const [feedPath, databasePath, rejectsPath] = process.argv.slice(2);
if (!rejectsPath) throw new Error('usage: sqlite.ts FEED DATABASE REJECTS');

const database = new (await initSqlJs()).Database();
database.run('CREATE TABLE product (id TEXT PRIMARY KEY, name TEXT NOT NULL, price REAL NOT NULL, tags TEXT NOT NULL)');
const insert = database.prepare('INSERT OR REPLACE INTO product VALUES (?, ?, ?, ?)');
const batch: Product[] = [];

async function flush(): Promise<void> {
  if (batch.length === 0) return;
  // sql.js is synchronous. This stands for the round trip to a database server, during which no record arrives.
  await setImmediate();
  database.run('BEGIN');
  for (const { id, name, price, tags } of batch) insert.run([id, name, price, JSON.stringify(tags)]);
  database.run('COMMIT');
  console.log(`inserted ${batch.length}`);
  batch.length = 0;
}

const rejects = await open(rejectsPath, 'w');
try {
  const summary = await read(fromFile(feedPath), shop, {
    // A returned promise holds the reader back, so no more than one batch is ever waiting.
    node: ({ value }) => (batch.push(value) === BATCH_SIZE ? flush() : undefined),
    diagnostic: ({ location, severity, message }) => console.error(`line ${location.line}: ${severity}: ${message}`),
    rejected: ({ location, diagnostics, text }) => {
      const reasons = diagnostics.map(({ message }) => message);
      return rejects.appendFile(`${JSON.stringify({ line: location.line, reasons, text })}\n`);
    },
    end: flush,
  });
  // A fatal fault throws before this, so a cut-off feed never replaces the database.
  await writeFile(databasePath, database.export());
  console.log(`${summary.nodes} imported, ${summary.rejected} rejected`);
  process.exitCode = summary.ok ? 0 : 1;
} finally {
  database.close();
  await rejects.close();
}
