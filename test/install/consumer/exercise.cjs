const { createReadStream, readFileSync } = require('node:fs');
const { gzipSync } = require('node:zlib');

/** Uses every entry point but millrace/rxjs, however they were loaded, and prints what came of it. */
module.exports = async function exercise(millrace) {
  const { broadcast, defineModel, load, read, jsonSchema, fromFile, parseStream, parquet, short } = millrace;
  const model = defineModel({ product: { select: '/shop/product', schema: jsonSchema(require('./product.json')) } });
  const valuesOf = async (source) => (await load(source, model)).nodes.product;
  const events = await createReadStream('feed.xml').pipe(parseStream(model)).toArray();
  let report = '';
  const table = [];
  const writer = parquet({ write: (bytes) => table.push(bytes) }, model);
  await read(fromFile('feed.xml'), model, broadcast(writer, short({ write: (text) => (report += text) })));
  const result = {
    values: await valuesOf(fromFile('feed.xml')),
    gunzipped: await valuesOf(gzipSync(readFileSync('feed.xml'))),
    streamed: events.filter(({ kind }) => kind === 'node').length,
    table: String(Buffer.concat(table).subarray(-4)),
    report: report.match(/feed\.xml:\d+:\d+/g),
  };
  console.log(JSON.stringify(result));
};
