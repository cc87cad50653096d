import { noteFault, type Fault } from '../../../diagnostics/fault.js';
import { quote, shorten } from '../../../diagnostics/wording.js';
import type { Passage } from '../../../input/passage.js';
import { NAME, nameFor, type Names } from '../names.js';
import { duplicateAttribute, syntaxFault, type Attribute, type TokenSink } from '../tokens/tokens.js';

const OPENING = new RegExp(String.raw`^<(/?)(\s*)(${NAME})?`);
const ATTRIBUTE = new RegExp(
  String.raw`([ \t\r\n]*)(${NAME})(?:([ \t\r\n]*=[ \t\r\n]*)("[^"]*"|'[^']*'|["']|[^\s>]*))?`,
  'y',
);
const CLOSING = /[ \t\r\n]*\/?>/y;
/** After `<` and a space: a tag all the same, rather than a comparison. */
const TAG_REST = /^\s*(?:\/?>|[^\s=<>]+=["'])/;

/** The sound part of an attribute. Until they are given to the sink, all spans here are indexes into the tag's text. */
interface SoundAttribute {
  readonly name: string;
  readonly start: number;
  readonly valueStart: number;
  readonly valueEnd: number;
}

function unexpected(text: string, index: number, name: string): Fault {
  const offset = text.slice(index).search(/[^ \t\r\n]/);
  if (offset < 0) return syntaxFault(`the tag of ${shorten(name)} has no >`, 0, index, 'add >');
  const start = index + offset;
  const [found] = text.slice(start, start + 2);
  return syntaxFault(`the tag of ${shorten(name)} cannot go on with ${quote(found)}`, start, start + found.length);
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

/**
 * The sound attributes of a start tag, its first flaw, and the index at which nothing more could be read. The duplicates
 * before that flaw are added to a list.
 */
function readAttributes(
  text: string,
  from: number,
  duplicates: Fault[],
): [SoundAttribute[], Fault | undefined, number] {
  const attributes = new Map<string, SoundAttribute>();
  let first: Fault | undefined;
  let index = (ATTRIBUTE.lastIndex = from);
  for (let match; (match = ATTRIBUTE.exec(text)); index = ATTRIBUTE.lastIndex) {
    const [all, space, name, , quoted] = match;
    const [start, valueEnd] = [index + space.length, index + all.length - 1];
    const flaw = attributeFlaw(match, index);
    if (!first && !flaw && attributes.delete(name))
      noteFault(duplicates, duplicateAttribute(name, { start, end: start + name.length }));
    if (flaw) first ??= flaw;
    else attributes.set(name, { name, start, valueStart: valueEnd - quoted.length + 2, valueEnd });
  }
  return [[...attributes.values()], first, index];
}

/** `<a x="1 y="2">` goes wrong at the 2, but the trouble is the quote that x lacks. */
function lostQuote(text: string, attributes: SoundAttribute[], flaw: Fault): Fault | undefined {
  const before = attributes.find(({ valueEnd }) => valueEnd + 1 === flaw.start);
  if (!before || text[before.valueEnd - 1] !== '=') return undefined;
  const problem = `the value of attribute ${shorten(before.name)} is never closed`;
  return syntaxFault(problem, before.valueStart - 1, before.valueStart, `add ${text[before.valueEnd]}`);
}

function salvageStartTag(tag: Passage, opening: RegExpExecArray, names: Names, sink: TokenSink): number {
  const { text } = tag;
  const [{ length }, , space, name] = opening;
  const duplicates: Fault[] = [];
  const [sound, attributeFault, index] = readAttributes(text, length, duplicates);
  CLOSING.lastIndex = index;
  let flaw = attributeFault ?? (CLOSING.test(text) ? undefined : unexpected(text, index, name));
  flaw &&= lostQuote(text, sound, flaw) ?? flaw;
  if (space !== '') flaw = syntaxFault(`a space stands between < and ${shorten(name)}`, 0, length, 'remove it');

  const attributes = sound.map(({ name, start, valueStart, valueEnd }): Attribute => {
    const written = tag.slice(valueStart, valueEnd);
    return { name: nameFor(names, name), start: tag.at(start), written, value: undefined };
  });
  const last = text.indexOf('>', index) + 1 || text.trimEnd().length;
  const end = tag.at(last);
  const flaws = (flaw ? [...duplicates, flaw] : duplicates).map((found) => tag.place(found));
  sink.startTag(nameFor(names, name), attributes, tag.start, end, flaws);
  if (/\/\s*>?$/.test(text.slice(0, last)) && !sink.isPaused) sink.endTag(name, end, end);
  return end;
}

function salvageEndTag(tag: Passage, opening: RegExpExecArray, sink: TokenSink): number {
  const [{ length }, , space, name] = opening;
  const end = tag.at(tag.text.indexOf('>') + 1 || length);
  if (name !== undefined && space === '') sink.flaw(tag.place(unexpected(tag.text, length, name)));
  else sink.flaw(syntaxFault('</ must be followed at once by a name', tag.start, end));
  const closed = name ?? sink.innermost;
  if (closed !== undefined) sink.endTag(closed, tag.start, end);
  return end;
}

/**
 * Says what is wrong with a tag that sax refused, and gives the sink the tag that was most likely meant, so that the
 * elements around it still pair up. `tag` runs from its `<` to the next one. Gives the position to read on from.
 */
export function salvageTag(tag: Passage, names: Names, sink: TokenSink): number {
  const { text, start } = tag;
  const opening = OPENING.exec(text);
  if (opening?.[1]) return salvageEndTag(tag, opening, sink);
  if (opening?.[3] !== undefined && (opening[2] === '' || TAG_REST.test(text.slice(opening[0].length)))) {
    return salvageStartTag(tag, opening, names, sink);
  }
  sink.flaw(syntaxFault('< starts no tag', start, start + 1, 'in text, write it as &lt;'));
  return start + 1;
}
