import { fault, type Fault } from '../../../diagnostics/fault.js';
import { codePoint, quote, shorten } from '../../../diagnostics/wording.js';
import { Passage } from '../../../input/passage.js';
import { isValueStart, type Bracket, type Lexer, type Token } from './lexer.js';

/** What must come next. In place of a `key` or an `item`, a closing bracket may come too. After a record's
 * value nothing should, but a `last-comma` is forgiven. */
export type Expecting = 'value' | 'item' | 'key' | 'colon' | 'comma' | 'last-comma' | 'end';

const QUOTE = 34;
const VALID_WORD = /^(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)$/;
const SPECIAL_IN_STRING = /[\0-\x1f\\]/g;
const ESCAPE = /["\\/bfnrt]|u[0-9a-fA-F]{4}/y;

export function syntaxFault(problem: string, start: number, end: number, advice?: string): Fault {
  return fault('json/syntax', { problem, advice }, start, end);
}

export function containerName(bracket: Bracket): string {
  return bracket === '{' ? 'object' : 'array';
}

function closerOf(bracket: Bracket | undefined): '}' | ']' {
  return bracket === '{' ? '}' : ']';
}

export function firstInside(bracket: Bracket): Expecting {
  return bracket === '{' ? 'key' : 'item';
}

/** As Python, Jackson and .NET write the numbers that JSON lacks. */
export function isNonFinite(word: string): boolean {
  return word === 'NaN' || word === 'Infinity' || word === '-Infinity';
}

export function nonFinite({ text, start, end }: Lexer): Fault {
  return fault('json/non-finite-number', { written: text }, start, end);
}

export function isValidWord(word: string): boolean {
  return VALID_WORD.test(word) || isNonFinite(word);
}

export function unclosed(bracket: Bracket, start: number): Fault {
  return syntaxFault(`this ${containerName(bracket)} is never closed`, start, start + 1, `add ${closerOf(bracket)}`);
}

export function fits(token: Token, expecting: Expecting, bracket: Bracket | undefined): boolean {
  if (bracket && token === closerOf(bracket)) return expecting !== 'value' && expecting !== 'colon';
  if (expecting === 'key') return token === 'string' || token === 'open-string';
  if (expecting === 'colon') return token === ':';
  if (expecting === 'end') return false;
  return expecting === 'comma' || expecting === 'last-comma' ? token === ',' : isValueStart(token);
}

function misfit(token: Token, lexer: Lexer, expecting: Expecting, bracket: Bracket | undefined): Fault {
  const expected = {
    value: 'a value',
    item: 'a value',
    key: 'a key in double quotes',
    colon: 'a colon',
    end: 'the end of the value',
    'last-comma': 'the end of the value',
    comma: `a comma or ${closerOf(bracket)}`,
  }[expecting];
  if (expecting === 'last-comma' && token === ':') {
    return syntaxFault(
      'a key stands outside any object',
      lexer.start,
      lexer.end,
      'a { is missing, or a } before it is one too many',
    );
  }
  const found = token === 'string' ? shorten(lexer.text) : quote(lexer.text);
  const followsQuote = token === 'word' && lexer.buffer.byteAt(lexer.start - 1) === QUOTE;
  const lacksComma = expecting === 'comma' && isValueStart(token);
  const advice = followsQuote ? 'in a string, write a quote as \\"' : lacksComma ? 'add a comma before it' : undefined;
  return syntaxFault(`expected ${expected}, found ${found}`, lexer.start, lexer.end, advice);
}

function wordAdvice(word: string): string {
  if (/^(?:true|false|null|none)$/i.test(word)) return 'write true, false or null, in lower case';
  if (/^[+-]?(?:nan|inf|infinity)$|^undefined$/i.test(word)) return 'JSON has no such value: write null';
  if (/^[+-]?[\d.]/.test(word)) return 'a number has no + or leading zero, and has digits on both sides of its point';
  return 'put text in double quotes';
}

/** Its span is given as indexes into the text. */
function stringFault(text: string): Fault | undefined {
  for (SPECIAL_IN_STRING.lastIndex = 0; SPECIAL_IN_STRING.test(text); SPECIAL_IN_STRING.lastIndex = ESCAPE.lastIndex) {
    const index = (ESCAPE.lastIndex = SPECIAL_IN_STRING.lastIndex) - 1;
    if (text[index] !== '\\') {
      const problem = `a string cannot hold ${/[\r\n]/.test(text[index]) ? 'a line break' : codePoint(text[index])}`;
      return syntaxFault(problem, index, index + 1, `write it as ${JSON.stringify(text[index]).slice(1, -1)}`);
    }
    if (!ESCAPE.test(text)) {
      return syntaxFault('a backslash starts no escape', index, index + 2, 'write a backslash as \\\\');
    }
  }
  return undefined;
}

/** What is wrong with the lexer's token, in itself or in its place. */
export function checkToken(
  token: Token,
  lexer: Lexer,
  expecting: Expecting,
  bracket: Bracket | undefined,
): Fault | undefined {
  const { start, end } = lexer;
  if (token === 'open-comment') return syntaxFault('this comment is never closed', start, start + 2, 'add */');
  if (!fits(token, expecting, bracket)) return misfit(token, lexer, expecting, bracket);
  if (token === 'open-string') return syntaxFault('this string is never closed', start, end, 'add "');
  if (token === 'string') {
    const found = stringFault(lexer.text);
    return found && new Passage(lexer.text, start, end, lexer.buffer).place(found);
  }
  if (token !== 'word' || isValidWord(lexer.text)) return undefined;
  return syntaxFault(`expected a value, found ${quote(lexer.text)}`, start, end, wordAdvice(lexer.text));
}

/** For a string that has been checked. */
export function stringValue(text: string): string {
  return text.includes('\\') ? (JSON.parse(text) as string) : text.slice(1, -1);
}
