const { defineModel } = require('millrace');
const { fromFile } = require('millrace/node');
const { nodes, observe } = require('millrace/rxjs');
const { map, toArray } = require('rxjs');

observe(fromFile('feed.xml'), defineModel({ product: {} }))
  .pipe(
    nodes(),
    map(({ value }) => value['@id']),
    toArray(),
  )
  .subscribe((ids) => console.log(JSON.stringify(ids)));
