import { fault, type Fault } from '../../../diagnostics/fault.js';
import { shorten } from '../../../diagnostics/wording.js';
import { NAME } from '../names.js';
import { syntaxFault } from './tokens.js';

export type Report = (found: Fault) => void;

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
export function checkCharacters(text: string, start: number, report: Report): void {
  for (ILLEGAL.lastIndex = 0; ILLEGAL.test(text);) {
    const end = ILLEGAL.lastIndex;
    report(illegalCharacter(text[end - 1], start + end - 1, start + end));
  }
}

export function normaliseLineEnds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

/** The character that `#10` or `#xA` stands for. Undefined if it stands for none. */
export function numberedCharacter(number: string, start: number, end: number, report: Report): string | undefined {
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

/** `start` is where the body starts. */
export function checkComment(body: string, start: number, report: Report): void {
  const dashes = body.includes('--') ? body.indexOf('--') : body.endsWith('-') ? body.length - 1 : -1;
  if (dashes >= 0) report(syntaxFault('a comment cannot hold --', start + dashes, start + dashes + 2));
}

export function isDeclaration(instruction: string): boolean {
  return /^xml(?:[ \t\r\n]|$)/.test(instruction);
}

export function checkDeclaration(body: string, start: number, end: number, report: Report): void {
  if (DECLARATION.test(body)) return;
  report(syntaxFault('the XML declaration is malformed', start, end, 'write <?xml version="1.0" encoding="UTF-8"?>'));
}

/** For a processing instruction where no XML declaration may stand. */
export function checkInstruction(body: string, start: number, end: number, report: Report): void {
  const target = INSTRUCTION.exec(body)?.[1];
  if (target === undefined || target.includes(':')) {
    report(syntaxFault('a processing instruction must start with a name that has no colon', start, end));
  } else if (target.toLowerCase() === 'xml') {
    report(syntaxFault('an XML declaration is written <?xml, and stands only before the root element', start, end));
  }
}
