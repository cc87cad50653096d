import { codePoint, quote, shorten } from '../wording.js';
import { entry, type Problem } from './entry.js';

export const XML = {
  'xml/syntax': entry<Problem>({
    severity: 'error',
    message: ({ problem }) => problem,
    hint: ({ advice }) => advice,
    meaning: 'The markup is not well-formed XML, in a way that has no code of its own.',
    fix: 'Mend the markup where the diagnostic points. In text, write `<` as `&lt;`.',
    example: { input: '<shop><item id=7>kettle</item></shop>' },
  }),
  'xml/unclosed-element': entry<{ name: string }>({
    severity: 'error',
    message: ({ name }) => `<${shorten(name)}> is never closed`,
    hint: ({ name }) => `add </${shorten(name)}>`,
    meaning: 'An element has no end tag. A record that is never closed is taken to end where the next one starts.',
    fix: 'Add the end tag, or write an empty element as `<br/>`.',
    example: { input: '<shop><item><name>kettle</item></shop>' },
  }),
  'xml/unexpected-end-tag': entry<{ name: string; open?: string }>({
    severity: 'error',
    message: ({ name, open }) =>
      `</${shorten(name)}> closes nothing${open === undefined ? '' : `, as the open element is <${shorten(open)}>`}`,
    hint: ({ name, open }) =>
      open?.toLowerCase() === name.toLowerCase()
        ? `letter case matters in XML: write </${shorten(open)}>`
        : 'remove it, or add its start tag',
    meaning: 'An end tag matches no open element. Names that differ in letter case are different names.',
    fix: 'Correct the name, remove the end tag, or add the missing start tag.',
    example: { input: '<shop><item>kettle</Item></shop>' },
  }),
  'xml/duplicate-attribute': entry<{ name: string }>({
    severity: 'error',
    message: ({ name }) => `attribute ${shorten(name)} is given twice`,
    hint: () => 'remove one of them',
    meaning: 'An element has two attributes of one name, or of one local name and namespace.',
    fix: 'Keep the one that is right, or lower the rule to a warning: then the last value is taken.',
    example: { input: '<shop><item id="1" id="2"/></shop>' },
  }),
  'xml/undefined-entity': entry<{ name: string }>({
    severity: 'error',
    message: ({ name }) => `entity &${shorten(name)}; is not defined`,
    hint: () => 'give its text in the entities option, or its DTD in the dtd option (--dtd); or write & as &amp;',
    meaning: 'A reference names an entity that neither XML, HTML, the DTD nor the options define.',
    fix: 'Declare the entity, give its text in the `entities` option, or give the external DTD in the `dtd` option.',
    example: { input: '<shop><item>&brand; kettle</item></shop>' },
  }),
  'xml/external-entity': entry<{ name: string; system: string }>({
    severity: 'error',
    message: ({ name, system }) => `entity &${shorten(name)}; stands for ${quote(system)}, which is never loaded`,
    hint: () => 'give its text in the entities option',
    meaning: 'A reference names an entity whose text is in another file. Nothing external is ever fetched.',
    fix: 'Put the text into the document, or give it in the `entities` option.',
    example: { input: '<!DOCTYPE shop [<!ENTITY terms SYSTEM "terms.txt">]>\n<shop><item>&terms;</item></shop>' },
  }),
  'xml/bare-ampersand': entry({
    severity: 'warning',
    message: () => '& starts no reference, and is read as text',
    hint: () => 'write it as &amp;',
    meaning: 'An ampersand in text or an attribute is not escaped. It is kept as an ampersand.',
    fix: 'Write `&amp;`, or put the text in a CDATA section.',
    example: { input: '<shop><item>salt & pepper</item></shop>' },
  }),
  'xml/html-entity': entry<{ name: string; text: string }>({
    severity: 'warning',
    message: ({ name, text }) => `&${name}; is an entity of HTML, not of XML, and is read as ${quote(text)}`,
    hint: ({ text }) =>
      `write the character itself, or ${[...text].map((c) => `&#${c.codePointAt(0)};`).join('')}; if a DTD defines it, give that in the dtd option (--dtd)`,
    meaning: 'A reference names an entity that HTML defines and this document does not. Its HTML meaning is taken.',
    fix: 'Write the character or a numeric reference, or declare the entity. Give an external DTD in the `dtd` option.',
    example: { input: '<shop><item>caf&eacute;</item></shop>' },
  }),
  'xml/illegal-character': entry<{ character: string }>({
    severity: 'warning',
    message: ({ character }) => `character ${codePoint(character)} is not allowed in XML, and is kept as it is`,
    hint: () => 'remove it where the file is made',
    meaning: 'XML 1.0 forbids most control characters, also as references. The character is kept in the value.',
    fix: 'Remove the character, or encode binary data as Base64.',
    example: { input: '<shop><item>kettle&#2;</item></shop>' },
  }),
  'xml/misplaced-declaration': entry({
    severity: 'warning',
    message: () => 'the XML declaration is not at the very start',
    hint: () => 'remove what stands before it',
    meaning: 'White space or a comment stands before the XML declaration. The declaration is honoured all the same.',
    fix: 'Make `<?xml` the first characters of the file.',
    example: { input: '\n<?xml version="1.0"?>\n<shop><item/></shop>' },
  }),
  'xml/multiple-roots': entry<{ selector?: string }>({
    severity: 'warning',
    message: () => 'another document starts here, and is read too',
    hint: ({ selector }) =>
      selector === undefined
        ? 'wrap the documents in one root element'
        : `only the children of each root are read; to read the roots as records, select ${selector} (or /* for any name)`,
    meaning: 'A document follows the end of the root element. Each is read in turn, with the same selectors.',
    fix: 'Wrap the documents in one root, or turn the rule off for a stream of documents.',
    example: { input: '<shop><item/></shop>\n<shop><item/></shop>' },
  }),
  'xml/unbound-prefix': entry<{ prefix: string }>({
    severity: 'warning',
    message: ({ prefix }) => `prefix ${shorten(prefix)} is bound to no namespace, and is matched as written`,
    hint: ({ prefix }) => `declare it with xmlns:${shorten(prefix)}="…"`,
    meaning: 'A name has a prefix that no `xmlns` attribute declares. Fields and selectors match it by the prefix.',
    fix: 'Declare the prefix on the root element.',
    example: { input: '<shop><item><g:price>2</g:price></item></shop>' },
  }),
  'xml/external-dtd': entry<{ system: string; isGiven?: boolean }>({
    severity: 'info',
    message: ({ system }) => `the external DTD ${quote(system)} is not loaded`,
    hint: ({ isGiven }) =>
      isGiven
        ? 'if it is needed, put its text into the DTD that you give'
        : 'if it defines entities or defaults, give it in the dtd option (--dtd)',
    meaning: 'The document names declarations in another file. Their entities and attribute defaults are not applied.',
    fix: 'Nothing, unless the document needs them: then give the text of that file in the `dtd` option.',
    example: { input: '<!DOCTYPE shop SYSTEM "shop.dtd">\n<shop><item/></shop>' },
  }),
};
