/** Runs in the browser. The tests call what it puts on `window`. */
import { defineModel, fromUrl, read } from 'millrace';
import { pretty } from 'millrace/report';
import { nodes, observe } from 'millrace/rxjs';

const model = defineModel({ item: {} });

/** Asks for `/more` at the first record, so that a server can prove that the body is read as it arrives. */
window.readFeed = async ({ stopAtFirst } = {}) => {
  const ids = [];
  const codes = [];
  const visitor = {
    node({ value }, context) {
      if (ids.push(Number(value['@id'])) > 1) return undefined;
      return stopAtFirst ? context.stop() : fetch('/more');
    },
    diagnostic: ({ code }) => codes.push(code),
  };
  const { body } = await fetch('/feed.xml.gz');
  const outcome = await read(body, model, visitor).then(
    ({ ok, stopped }) => ({ ok, stopped }),
    (error) => error.name,
  );
  return { count: ids.length, inOrder: ids.every((id, index) => id === index), codes, outcome };
};

window.readUrl = async (url) => {
  const { ok, nodes } = await read(fromUrl(url), model, {});
  return { ok, nodes };
};

window.observeBytes = async (bytes) => {
  const values = [];
  await observe(new Blob([new Uint8Array(bytes)]), model)
    .pipe(nodes())
    .forEach(({ value }) => values.push(value));
  return values;
};

window.codesOf = async (text) => {
  const codes = [];
  const { nodes } = await read(text, model, { diagnostic: ({ code }) => codes.push(code) }, { level: 'verbose' });
  return { nodes, codes };
};

window.reportOn = async (text) => {
  let report = '';
  await read(text, model, pretty({ write: (part) => (report += part) }), { name: 'feed.xml' });
  return report;
};
