/** The parts of declarations that need nothing but their own text to be read. */
import { detach } from '../../../input/strings.js';
import { NAME_TOKEN } from '../names.js';
import type { DtdText } from './dtd-text.js';

const STICKY_TOKEN = new RegExp(NAME_TOKEN, 'y');
const PUBLIC_ID = /"[-a-zA-Z0-9 \r\n()+,./:=?;!*#@$_%']*"|'[-a-zA-Z0-9 \r\n()+,./:=?;!*#@$_%]*'/y;

/** Reads `SYSTEM "…"` or `PUBLIC "…" "…"`, and gives the last literal. A notation may have the public one alone. */
export function readExternalId(dtd: DtdText, isNotation = false): string {
  const keyword = dtd.expect(/SYSTEM|PUBLIC/y, 'SYSTEM or PUBLIC');
  dtd.space();
  if (keyword === 'PUBLIC') {
    const id = dtd.expect(PUBLIC_ID, 'a public identifier of plain characters');
    if (isNotation && dtd.take(/(?=[ \t\r\n]*>)/y) !== undefined) return id;
    dtd.space();
  }
  return detach(dtd.literal().text);
}

function readChoices(dtd: DtdText, readOne: () => void): number {
  let count = 0;
  for (dtd.skipSpace(); dtd.take('|'); dtd.skipSpace(), count++) {
    dtd.skipSpace();
    readOne();
  }
  dtd.expect(')', '| or )');
  return count;
}

/** Checks a content model, from after its first parenthesis. It is not used: the schema does the validating. */
export function checkContentModel(dtd: DtdText): void {
  dtd.skipSpace();
  if (dtd.take('#PCDATA')) {
    if (readChoices(dtd, () => dtd.name()) > 0) dtd.expect('*');
    else dtd.take('*');
    return;
  }
  // For each open group, the separator that it has settled on.
  const groups: (string | undefined)[] = [undefined];
  while (groups.length > 0) {
    for (dtd.skipSpace(); dtd.take('('); dtd.skipSpace()) groups.push(undefined);
    dtd.name();
    for (dtd.take(/[?*+]/y); groups.length > 0 && dtd.take(/[ \t\r\n]*\)[?*+]?/y);) groups.pop();
    if (groups.length === 0) return;
    dtd.skipSpace();
    const separator = groups.pop();
    groups.push(dtd.expect(separator ?? /[|,]/y, separator ? `${separator} or )` : '|, a comma or )'));
  }
}

/** Reads an attribute's type, and tells whether it is other than CDATA. */
export function readAttributeType(dtd: DtdText): boolean {
  const keyword = dtd.take(/CDATA|IDREFS?|ID|ENTITY|ENTITIES|NMTOKENS?|NOTATION/y);
  if (keyword !== undefined && keyword !== 'NOTATION') return keyword !== 'CDATA';
  if (keyword) dtd.space();
  dtd.expect('(', keyword ? '(' : 'the type of the attribute');
  const readOne = (): string => (keyword ? dtd.name() : dtd.expect(STICKY_TOKEN, 'a name'));
  dtd.skipSpace();
  readOne();
  readChoices(dtd, readOne);
  return true;
}

/** Takes the rest of a conditional section that is ignored. Others may nest in it. */
export function skipSection(dtd: DtdText): void {
  for (let depth = 1; depth > 0;) depth += dtd.until(']]>').text.split('<![').length - 2;
}

/** Takes a declaration as it is written, up to the `>` that is in no literal. */
export function takeDeclaration(dtd: DtdText): string {
  const start = dtd.index++;
  while (dtd.take(/[^"'<>]+|"[^"]*"|'[^']*'/y) !== undefined);
  dtd.expect('>');
  return dtd.text.slice(start, dtd.index);
}
