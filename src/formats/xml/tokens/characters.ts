import { fault, type Fault } from '../../../diagnostics/fault.js';
import { shorten } from '../../../diagnostics/wording.js';
import type { Passage } from '../../../input/passage.js';
import { NAME } from '../names.js';
import { syntaxFault, type NoteFault } from './tokens.js';

const ILLEGAL = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;
const INSTRUCTION = new RegExp(String.raw`^(${NAME})(?:[ \t\r\n]|$)`);
const SPACE = String.raw`[ \t\r\n]`;
const pseudoAttribute = (name: string, value: string): string =>
  `${SPACE}+${name}${SPACE}*=${SPACE}*(?:"${value}"|'${value}')`;
const DECLARATION = new RegExp(
  `^xml${pseudoAttribute('version', String.raw`1\.\d+`)}(?:${pseudoAttribute('encoding', String.raw`[A-Za-z][\w.-]*`)})?` +
    `(?:${pseudoAttribute('standalone', '(?:yes|no)')})?${SPACE}*$`,
);

export function illegalCharacter(character: string, start: number, end: number): Fault {
  return fault('xml/illegal-character', { character }, start, end);
}

/** Reports the characters that XML forbids, in text where nothing else has a meaning. */
export function checkCharacters(passage: Passage, report: NoteFault): void {
  const { text } = passage;
  for (ILLEGAL.lastIndex = 0; ILLEGAL.test(text);) {
    const end = ILLEGAL.lastIndex;
    report(passage.place(illegalCharacter(text[end - 1], end - 1, end)));
  }
}

export function normaliseLineEnds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

/** The character that `#10` or `#xA` stands for. Undefined if it stands for none. */
export function numberedCharacter(number: string, start: number, end: number, report: NoteFault): string | undefined {
  const code = /^#(?:\d+|x[0-9a-fA-F]+)$/.test(number) ? Number(`0${number.slice(1)}`) : NaN;
  if (!(code <= 0x10ffff)) {
    report(syntaxFault(`&${shorten(number)}; stands for no character`, start, end, 'write it as &#233; or &#xE9;'));
    return undefined;
  }
  const character = String.fromCodePoint(code);
  const isLegal =
    code < 0x20 ? code === 9 || code === 10 || code === 13 : code < 0xd800 || (code > 0xdfff && code >> 1 !== 0x7fff);
  if (!isLegal) report(illegalCharacter(character, start, end));
  return character;
}

export function checkComment(body: Passage, report: NoteFault): void {
  const { text } = body;
  const dashes = text.includes('--') ? text.indexOf('--') : text.endsWith('-') ? text.length - 1 : -1;
  if (dashes >= 0) report(syntaxFault('a comment cannot hold --', body.at(dashes), body.at(dashes) + 2));
}

export function isDeclaration(instruction: string): boolean {
  return /^xml(?:[ \t\r\n]|$)/.test(instruction);
}

export function checkDeclaration(body: string, start: number, end: number, report: NoteFault): void {
  if (DECLARATION.test(body)) return;
  report(syntaxFault('the XML declaration is malformed', start, end, 'write <?xml version="1.0" encoding="UTF-8"?>'));
}

/** For a processing instruction where no XML declaration may stand. */
export function checkInstruction(body: string, start: number, end: number, report: NoteFault): void {
  const target = INSTRUCTION.exec(body)?.[1];
  if (target === undefined || target.includes(':')) {
    report(syntaxFault('a processing instruction must start with a name that has no colon', start, end));
  } else if (target.toLowerCase() === 'xml') {
    report(syntaxFault('an XML declaration is written <?xml, and stands only before the root element', start, end));
  }
}
