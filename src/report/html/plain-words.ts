/**
 * The codes in words for whoever made the file. The catalogue speaks to whoever runs the read, of schemas, handlers and
 * options, which the maker of the file has never seen and cannot change.
 */
import { CATALOGUE, type Code, isCode } from '../../diagnostics/catalogue/index.js';

export interface PlainWords {
  readonly title: string;
  readonly meaning?: string;
  readonly fix: string;
  /** Whether the hints of single faults say more than `fix`. */
  readonly hasHints?: boolean;
}

const ASK = 'ask whoever sent you this report';
const SEND_AGAIN = 'Make the file again, and send it as it is. Check that the transfer finishes.';

const NOT_YOURS = 'Nothing in the file has to change. This is for whoever sent you this report.';

const WORDS: Readonly<Partial<Record<Code, PlainWords>>> = {
  'input/empty': {
    title: 'Empty file',
    meaning: 'The file holds no data.',
    fix: 'Check that the export finished, and send the file again.',
  },
  'input/unknown-format': {
    title: 'Not XML or JSON',
    meaning: 'The file does not start as XML, JSON or NDJSON does.',
    fix: 'Export the data in the agreed format, with nothing before or around it.',
  },
  'input/truncated': {
    title: 'File is cut off',
    meaning: 'The file ends in the middle of its data. Whatever should have followed is missing.',
    fix: 'Check that the export and the transfer finished, and send the whole file.',
  },
  'input/io': {
    title: 'File could not be read',
    meaning: 'The file could not be opened, or its transfer failed. This says nothing about its content.',
    fix: 'Check that the file is where it is expected and may be read, or send it again.',
  },
  'input/corrupt-gzip': { title: 'Damaged file', meaning: 'The compressed file cannot be unpacked.', fix: SEND_AGAIN },
  'input/corrupt-archive': { title: 'Damaged archive', meaning: 'It cannot be unpacked whole.', fix: SEND_AGAIN },
  'input/passed-over': {
    title: 'Files that were not checked',
    meaning: 'Only files that are named like XML or JSON are read from a folder or an archive.',
    fix: 'Nothing, unless one of them holds data. Then let its name end in `.xml`, `.json` or `.ndjson`.',
  },
  'input/invalid-bytes': {
    title: 'Unreadable characters',
    meaning: 'Some bytes are no text in the encoding of the file. Often a letter such as é came from another system.',
    fix: 'Write the whole file in one encoding, best UTF-8, and do not shorten text in the middle of a character.',
  },
  'input/encoding': {
    title: 'Wrong or unstated encoding',
    meaning: 'The file is not in the encoding that it states or implies, so letters such as é may be misread.',
    fix: 'Save the file as UTF-8. If it states an encoding, let it state that one.',
  },
  'input/changed': {
    title: 'File changed during the check',
    meaning: 'The check was interrupted, and the file is no longer the one that it began with.',
    fix: `Leave the file as it is, and ${ASK} to check it from the start.`,
  },
  'limit/depth': {
    title: 'Nested too deeply',
    meaning: 'The data has more levels than the check allows.',
    fix: `Look for something that is opened again and again, and never closed. If there is none, ${ASK}.`,
  },
  'limit/record-size': {
    title: 'Record too large',
    meaning: 'One record or value is larger than the check allows.',
    fix: `Look for a tag, bracket or quote that is never closed. If there is none, ${ASK}.`,
  },
  'limit/entity-expansion': {
    title: 'Entities grow too large',
    meaning: 'The abbreviations that the file defines stand for more text than the check allows.',
    fix: 'Write the text itself in place of the entities.',
  },
  'xml/syntax': {
    title: 'Broken XML',
    meaning: 'The text breaks the rules of XML here.',
    fix: 'Correct the text at the marked place. An XML library writes such text correctly by itself.',
    hasHints: true,
  },
  'xml/unclosed-element': {
    title: 'Tag is never closed',
    meaning: 'A start tag has no end tag.',
    fix: 'Add the end tag. If the tag is part of a text, such as HTML in a description, write its `<` as `&lt;`.',
    hasHints: true,
  },
  'xml/unexpected-end-tag': {
    title: 'End tag without a start',
    meaning: 'An end tag matches no start tag that is open.',
    fix: 'Spell the start tag and the end tag alike, in the same letter case, and close tags in reverse order.',
  },
  'xml/duplicate-attribute': {
    title: 'Attribute given twice',
    meaning: 'One tag has two attributes of the same name.',
    fix: 'Keep the one that is right.',
  },
  'xml/undefined-entity': {
    title: 'Unknown entity',
    meaning: 'A name between `&` and `;` stands for nothing that is known.',
    fix: 'Write the text that it stands for. If a plain ampersand is meant, write `&amp;`.',
  },
  'xml/external-entity': {
    title: 'Text from another file',
    meaning: 'An entity stands for the content of another file, which is never fetched.',
    fix: 'Put that text into the file itself.',
  },
  'xml/bare-ampersand': {
    title: 'Unescaped ampersand',
    meaning: 'In XML an `&` has a special meaning, and cannot stand alone.',
    fix: 'Write every `&` in text and in links as `&amp;`.',
  },
  'xml/html-entity': {
    title: 'HTML entity in XML',
    meaning: 'Names such as `&eacute;` and `&nbsp;` belong to HTML. XML does not know them.',
    fix: 'Write the character itself, or its number, such as `&#233;`.',
  },
  'xml/illegal-character': {
    title: 'Forbidden character',
    meaning: 'The text holds an invisible character that XML does not allow. It often comes with pasted text.',
    fix: 'Remove control characters from text before it is written to the file.',
  },
  'xml/misplaced-declaration': {
    title: 'XML declaration is not first',
    meaning: 'Something stands before the declaration, if only an empty line.',
    fix: 'Make `<?xml` the very first characters of the file.',
  },
  'xml/multiple-roots': {
    title: 'Several documents in one file',
    meaning: 'More follows the end of the outermost element.',
    fix: 'Put all the records inside one outermost element, or send one file for each document.',
  },
  'xml/unbound-prefix': {
    title: 'Undeclared prefix',
    meaning: 'A name has a prefix, the part before its colon, that the file does not declare.',
    fix: 'Declare the prefix with an `xmlns` attribute on the outermost element.',
    hasHints: true,
  },
  'xml/external-dtd': {
    title: 'Definitions in another file',
    meaning: 'The file refers to a DTD, which was not read.',
    fix: 'Nothing, unless the file needs entities or defaults from it. Then send the DTD too.',
  },
  'json/syntax': {
    title: 'Broken JSON',
    meaning: 'The text breaks the rules of JSON here.',
    fix: 'Correct the text at the marked place. A JSON library writes such text correctly by itself.',
    hasHints: true,
  },
  'json/trailing-comma': {
    title: 'Comma after the last item',
    meaning: 'JSON allows no comma before a closing bracket.',
    fix: 'Write commas only between items.',
  },
  'json/comment': { title: 'Comment in JSON', meaning: 'JSON allows no comments.', fix: 'Remove the comments.' },
  'json/duplicate-key': {
    title: 'Field given twice',
    meaning: 'One object has the same name twice, so it is unclear which value is meant.',
    fix: 'Keep the one that is right.',
  },
  'json/non-finite-number': {
    title: 'Not a JSON number',
    meaning: 'JSON has no `NaN` and no `Infinity`.',
    fix: 'Write `null` where there is no number, or leave the field out.',
  },
  'json/multiple-values': {
    title: 'Several documents in one file',
    meaning: 'More follows the end of the outermost value.',
    fix: 'Put all the records into one list, or write exactly one record on each line.',
  },
  'model/type': {
    title: 'Wrong kind of value',
    meaning: 'The field expects one kind of value, such as a number or a date, and holds another.',
    fix: 'Write the value in the form that the field expects.',
    hasHints: true,
  },
  'model/missing-field': {
    title: 'Missing value',
    meaning: 'Each record must have this field, and here it is absent or empty.',
    fix: 'Give the field a value in every record. If it seems to be there, check how its name is spelt.',
  },
  'model/repeated-field': {
    title: 'Field given twice',
    meaning: 'The field takes one value, and the record has several.',
    fix: 'Keep the one that is right.',
  },
  'model/invalid': {
    title: 'Value not allowed',
    meaning: 'The value breaks a rule for this field, such as a range, a pattern or a list of choices.',
    fix: 'Change the value so that it meets the rule that the examples name.',
    hasHints: true,
  },
  'model/duplicate-key': {
    title: 'Identifier used twice',
    meaning: 'Two records have the same identifier. Only the first is accepted.',
    fix: 'Send each record once, and give different records different identifiers.',
  },
  'model/dangling-reference': {
    title: 'Reference to a missing record',
    meaning: 'The field names another record that was not found, or was itself rejected.',
    fix: 'Correct the reference, or send the record that it names.',
  },
  'model/precision-loss': {
    title: 'Number too long',
    meaning: 'The number has more digits than the field can hold exactly.',
    fix: `Check the number. If it is right, ${ASK} to allow longer ones.`,
  },
  'model/late-value': {
    title: 'Value comes too late',
    meaning: 'Many records need this value, and it is written long after them.',
    fix: 'Write it before the records that it belongs to.',
  },
  'model/unmatched-outer': {
    title: 'Shared value not found',
    meaning: 'A value that several records share, such as one from a header, is not where it is expected.',
    fix: 'Nothing, if it may be left out. Otherwise check its name and its place against the agreed layout.',
  },
  'model/no-records': {
    title: 'No records found',
    meaning: 'There are no records where they are expected.',
    fix: 'Check the names and the nesting of the data against the agreed layout.',
    hasHints: true,
  },
  'model/unknown-field': {
    title: 'Unexpected field',
    meaning:
      'The field is not among those that are expected. As a note it is counted once, however many records have it.',
    fix: 'Check how its name is spelt. If the field is new, tell whoever sent you this report.',
    hasHints: true,
  },
  'model/schema-threw': {
    title: 'The check itself failed',
    meaning: 'The check could not deal with this record.',
    fix: `Look for an unusual value in the record. If there is none, ${ASK}.`,
  },
  'model/rounded': { title: 'A number was rounded', fix: NOT_YOURS },
  'model/guessed-wrapper': { title: 'An element was taken for a list', fix: NOT_YOURS },
  'model/joined-text': { title: 'Texts were run together', fix: NOT_YOURS },
  'model/mixed-content': { title: 'Text stands among elements', fix: NOT_YOURS },
  'model/unused-selector': { title: 'Records were looked for in the usual place', fix: NOT_YOURS },
};

/** The writers of `millrace/output` raise these as a user would, so the catalogue does not have them. */
const OUTPUT_WORDS: ReadonlyMap<string, PlainWords> = new Map(
  Object.entries({
    'output/no-column': {
      title: 'Field could not be stored',
      meaning: 'The table that the data goes into has no column for this field.',
      fix: 'Check how its name is spelt. If the field is new, tell whoever sent you this report.',
    },
    'output/misfit': {
      title: 'Value could not be stored',
      meaning: 'The value does not fit its column in the table that the data goes into.',
      fix: `Check the value. If it is right, ${ASK}.`,
    },
    'output/inexact': { title: 'A value was not stored exactly', fix: NOT_YOURS },
  }),
);

/** A code of the user's own has only its messages and hints to speak for it. */
export function plainWordsFor(code: string): PlainWords {
  const known = isCode(code) ? WORDS[code] : OUTPUT_WORDS.get(code);
  if (known) return known;
  const name = code.slice(code.indexOf('/') + 1).replaceAll('-', ' ');
  const title = name.charAt(0).toUpperCase() + name.slice(1);
  if (!isCode(code)) return { title, fix: `Correct what the examples name. If in doubt, ${ASK}.`, hasHints: true };
  return { title, meaning: CATALOGUE[code].meaning, fix: CATALOGUE[code].fix };
}

/** A clause of one of our hints that is for whoever runs the read. */
const OF_THE_READ = /\b(handlers?|schema|options?|notation)\b|\blimits\.|(^| )--[a-z]/;

/** What the maker of the file can follow of a hint. */
export function plainHint(code: string, hint = ''): string {
  if (!plainWordsFor(code).hasHints) return '';
  if (!isCode(code)) return hint;
  const clauses = hint.split(/(?=, or |; )/);
  const first = clauses.findIndex((clause) => OF_THE_READ.test(clause));
  return first < 0 ? hint : clauses.slice(0, first).join('');
}
