import { expect } from 'chai';
import fc from 'fast-check';
import { eventsOf, modelOf, sorted } from '../support/reading.js';
import { damage, damaged, holds, jsonDocument, ndjsonDocument, xmlDocument } from './documents.js';

/** Rewrites one match of a pattern in one record. Gives undefined if the record has none. */
function breakRecord(document, pick, [pattern, rewrite], place) {
  const index = pick % document.records.length;
  const matches = [...document.records[index].written.matchAll(pattern)].filter((match) => !match.groups?.skip);
  if (matches.length === 0) return undefined;
  const match = matches[place % matches.length];
  const start = document.starts[index] + match.index;
  const text = document.text.slice(0, start) + rewrite(match[0]) + document.text.slice(start + match[0].length);
  // A string that runs to the end of the input cannot be told from a cut.
  if (document.format === 'json' && /^"id[^"\r\n]*$/.test(text.slice(start))) return undefined;
  return { index, ...sorted(eventsOf([text], modelOf(document), { format: document.format })) };
}

function costsOneRecord(runs, documents, faults) {
  holds(runs, documents, fc.nat(), fc.constantFrom(...faults), fc.nat(), (document, pick, fault, place) => {
    const result = breakRecord(document, pick, fault, place);
    fc.pre(result !== undefined);
    expect(result.values).to.deep.equal(document.values.toSpliced(result.index, 1));
    // A lost bracket may also leave a comma trailing, or a key twice in one object. Those are faults of their own.
    const faults = result.codes.filter((code) => code !== 'json/trailing-comma' && code !== 'json/duplicate-key');
    expect(faults).to.have.length(1);
    expect(result.rejected.map(({ index }) => index)).to.deep.equal([result.index]);
  });
}

const inMarkup = (source) => new RegExp(String.raw`(?<skip><!\[CDATA.*?\]\]>|<!--.*?-->|<\?.*?\?>)|${source}`, 'gsu');
const inStructure = (source) => new RegExp(String.raw`(?<skip>"(?:[^"\\]|\\.)*")|${source}`, 'g');

describe('recovery', () => {
  it('loses one XML record, with one diagnostic, to one fault', () => {
    costsOneRecord(600, xmlDocument, [
      [inMarkup('</[^>]+>'), () => ''],
      [inMarkup('</[a-z:é]+>'), (tag) => tag.toUpperCase()],
      [inMarkup('</[^>]+>'), (tag) => `</stray>${tag}`],
      [inMarkup('</[^>]+>'), () => '</misspelt>'],
      [inMarkup('</[^>]+>'), (tag) => `< ${tag}`],
      [inMarkup(' id="\\d"'), (attribute) => attribute + attribute],
      [inMarkup(' id="\\d"'), (attribute) => attribute.slice(0, -1)],
      [inMarkup(' id="\\d"'), (attribute) => attribute.replaceAll('"', '')],
    ]);
  });

  it('loses one JSON record, with one diagnostic, to one fault', () => {
    costsOneRecord(600, fc.oneof(jsonDocument, ndjsonDocument), [
      [inStructure(','), () => ' '],
      [inStructure(':'), () => ' '],
      [inStructure('[\\]}]'), () => ''],
      [inStructure('\\['), () => ''],
      [inStructure('true|false|null'), (word) => word.slice(1)],
      [/"id"/g, () => '"id'],
      [/"id"/g, () => 'id"'],
    ]);
  });

  it('agrees with JSON.parse on what is JSON, and on what it means', () => {
    const model = modelOf({ select: '$' });
    holds(1000, jsonDocument, fc.option(damage), (document, edits) => {
      const text = damaged(document.text, edits ?? []).toString();
      const { values, codes } = sorted(eventsOf([text], model, { format: 'json', fastLane: false }));
      const ofValidJson = ['json/duplicate-key', 'model/precision-loss', 'model/rounded'];
      const faults = codes.filter((code) => !ofValidJson.includes(code));
      let expected;
      try {
        expected = JSON.parse(text);
      } catch {
        expect(faults).not.to.deep.equal([]);
        return;
      }
      expect(faults).to.deep.equal([]);
      const rounded = (value) =>
        JSON.stringify(value, (_, inner) => (typeof inner === 'bigint' ? Number(inner) : inner));
      expect(rounded(values)).to.equal(rounded([expected]));
    });
  });

  it('invents no record from the text of a comment, CDATA section or string, whatever else is lost', () => {
    const structure = { xml: inMarkup('<[^>]+>'), json: inStructure('[{}[\\],:]') };
    holds(
      600,
      fc.oneof(xmlDocument, jsonDocument),
      fc.array(fc.nat(), { minLength: 1, maxLength: 3 }),
      (document, picks) => {
        const pattern = structure[document.format];
        const tokens = [...document.text.matchAll(pattern)].filter(
          ({ groups, index }) => !groups.skip && index >= document.starts[0],
        );
        const lost = new Set(picks.map((pick) => tokens[pick % tokens.length].index));
        const text = document.text.replace(pattern, (token, _, index) => (lost.has(index) ? ' ' : token));
        const { values } = sorted(eventsOf([text], modelOf(document), { format: document.format }));
        expect(values.filter((value) => Number(value?.id ?? value?.['@id']) === 0)).to.deep.equal([]);
      },
    );
  });
});
