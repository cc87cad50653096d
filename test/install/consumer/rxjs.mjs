import { defineModel } from 'millrace';
import { fromFile } from 'millrace/node';
import { nodes, observe } from 'millrace/rxjs';

const ids = [];
await observe(fromFile('feed.xml'), defineModel({ product: {} }))
  .pipe(nodes())
  .forEach(({ value }) => ids.push(value['@id']));
console.log(JSON.stringify(ids));
