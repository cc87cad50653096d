import { fault, type Fault } from '../../../diagnostics/fault.js';
import { quote, shorten } from '../../../diagnostics/wording.js';
import { NAME, type Names } from '../names.js';
import { syntaxFault, type Attribute, type TokenSink } from '../tokens/tokens.js';

const OPENING = new RegExp(String.raw`^<(/?)(\s*)(${NAME})?`);
const ATTRIBUTE = new RegExp(
  String.raw`([ \t\r\n]*)(${NAME})(?:([ \t\r\n]*=[ \t\r\n]*)("[^"]*"|'[^']*'|["']|[^\s>]*))?`,
  'y',
);
const CLOSING = /[ \t\r\n]*\/?>/y;
/** After `<` and a space: a tag all the same, rather than a comparison. */
const TAG_REST = /^\s*(?:\/?>|[^\s=<>]+=["'])/;

function unexpected(text: string, index: number, start: number, name: string): Fault {
  const offset = text.slice(index).search(/[^ \t\r\n]/);
  if (offset < 0) return syntaxFault(`the tag of ${shorten(name)} has no >`, start, start + index, 'add >');
  const [found] = text.slice(index + offset, index + offset + 2);
  const position = start + index + offset;
  return syntaxFault(
    `the tag of ${shorten(name)} cannot go on with ${quote(found)}`,
    position,
    position + found.length,
  );
}

function attributeFlaw([all, space, name, equals, value]: RegExpExecArray, start: number): Fault | undefined {
  const [nameStart, end, label] = [start + space.length, start + all.length, `attribute ${shorten(name)}`];
  if (space === '') return syntaxFault(`${label} has no space before it`, nameStart, nameStart + name.length);
  if (equals === undefined) return syntaxFault(`${label} has no value`, nameStart, end, `write ${shorten(name)}="…"`);
  const valueStart = end - value.length;
  if (!/^["']/.test(value))
    return syntaxFault(`the value of ${label} has no quotes`, valueStart, end, 'put it in quotes');
  if (value.length > 1) return undefined;
  return syntaxFault(
    `the value of ${label} is never closed`,
    valueStart,
    end,
    `add ${value}, and write < in it as &lt;`,
  );
}

/** The sound attributes of a start tag, its first flaw, and the index at which nothing more could be read. */
function readAttributes(
  text: string,
  from: number,
  start: number,
  names: Names,
): [Attribute[], Fault | undefined, number] {
  const attributes = new Map<string, Attribute>();
  let first: Fault | undefined;
  let index = (ATTRIBUTE.lastIndex = from);
  for (let match; (match = ATTRIBUTE.exec(text)); index = ATTRIBUTE.lastIndex) {
    const [all, space, name, , quoted] = match;
    const [nameStart, valueEnd] = [start + index + space.length, start + index + all.length - 1];
    const flaw = attributes.has(name)
      ? fault('xml/duplicate-attribute', { name }, nameStart, nameStart + name.length)
      : attributeFlaw(match, start + index);
    if (flaw) {
      first ??= flaw;
      continue;
    }
    const value = quoted.slice(1, -1);
    const valueStart = valueEnd - value.length;
    attributes.set(name, { name: names.get(name), value, plain: false, start: nameStart, valueStart, valueEnd });
  }
  return [[...attributes.values()], first, index];
}

/** `<a x="1 y="2">` goes wrong at the 2, but the trouble is the quote that x lacks. */
function lostQuote(text: string, start: number, attributes: Attribute[], flaw: Fault): Fault | undefined {
  const before = attributes.find(({ valueEnd }) => valueEnd + 1 === flaw.start);
  if (!before?.value.endsWith('=')) return undefined;
  const problem = `the value of attribute ${shorten(before.name.written)} is never closed`;
  return syntaxFault(problem, before.valueStart - 1, before.valueStart, `add ${text[before.valueEnd - start]}`);
}

function salvageStartTag(text: string, start: number, opening: RegExpExecArray, names: Names, sink: TokenSink): number {
  const [{ length }, , space, name] = opening;
  const [attributes, attributeFault, index] = readAttributes(text, length, start, names);
  CLOSING.lastIndex = index;
  let flaw = attributeFault ?? (CLOSING.test(text) ? undefined : unexpected(text, index, start, name));
  flaw &&= lostQuote(text, start, attributes, flaw) ?? flaw;
  if (space !== '')
    flaw = syntaxFault(`a space stands between < and ${shorten(name)}`, start, start + length, 'remove it');

  const end = text.indexOf('>', index) + 1 || text.trimEnd().length;
  sink.startTag(names.get(name), attributes, start, start + end, flaw);
  if (/\/\s*>?$/.test(text.slice(0, end))) sink.endTag(names.get(name), start + end, start + end);
  return start + end;
}

function salvageEndTag(text: string, start: number, opening: RegExpExecArray, names: Names, sink: TokenSink): number {
  const [{ length }, , space, name] = opening;
  const end = start + (text.indexOf('>') + 1 || length);
  if (name !== undefined && space === '') sink.flaw(unexpected(text, length, start, name));
  else sink.flaw(syntaxFault('</ must be followed at once by a name', start, end));
  const closed = name === undefined ? sink.innermost : names.get(name);
  if (closed !== undefined) sink.endTag(closed, start, end);
  return end;
}

/**
 * Says what is wrong with a tag that sax refused, and gives the sink the tag that was most likely meant, so that the
 * elements around it still pair up. `text` runs from its `<` to the next one. Gives the position to read on from.
 */
export function salvageTag(text: string, start: number, names: Names, sink: TokenSink): number {
  const opening = OPENING.exec(text);
  if (opening?.[1]) return salvageEndTag(text, start, opening, names, sink);
  if (opening?.[3] !== undefined && (opening[2] === '' || TAG_REST.test(text.slice(opening[0].length)))) {
    return salvageStartTag(text, start, opening, names, sink);
  }
  sink.flaw(syntaxFault('< starts no tag', start, start + 1, 'in text, write it as &lt;'));
  return start + 1;
}
