const { createReadStream, readFileSync } = require('node:fs');
const { gzipSync } = require('node:zlib');

/** Uses every entry point but millrace/rxjs, however they were loaded, and prints what came of it. */
module.exports = async function exercise({ defineModel, load, read, jsonSchema, fromFile, parseStream, short }) {
  const model = defineModel({ product: { select: '/shop/product', schema: jsonSchema(require('./product.json')) } });
  const valuesOf = async (source) => (await load(source, model)).nodes.product;
  const events = await createReadStream('feed.xml').pipe(parseStream(model)).toArray();
  let report = '';
  await read(fromFile('feed.xml'), model, short({ write: (text) => (report += text) }));
  const result = {
    values: await valuesOf(fromFile('feed.xml')),
    gunzipped: await valuesOf(gzipSync(readFileSync('feed.xml'))),
    streamed: events.filter(({ kind }) => kind === 'node').length,
    report: report.match(/feed\.xml:\d+:\d+/g),
  };
  console.log(JSON.stringify(result));
};
