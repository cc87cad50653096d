import millrace = require('millrace');
import schemas = require('millrace/json-schema');
import files = require('millrace/node');
import report = require('millrace/report');

const shop = millrace.defineModel({ product: { schema: schemas.jsonSchema<{ price: number }>({ type: 'object' }) } });

millrace.read(files.fromFile('feed.xml'), shop, report.short(process.stderr));
// @ts-expect-error A price is a number, which `any` would hide.
millrace.load('', shop).then(({ nodes }) => nodes.product[0].price satisfies string);
