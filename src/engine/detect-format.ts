import { fault, Halt } from '../diagnostics/fault.js';
import { quote } from '../diagnostics/wording.js';
import type { FormatName } from '../model/model.js';

/** The most text that is looked at, so that one long line still streams. */
export const LOOK_AHEAD = 256 * 1024;
/** Enough to tell HTML and CSV. */
const SHORT_LOOK = 1024;

const NDJSON_NAME = /\.(?:ndjson|jsonl)(?:\.gz)?$/i;
const HTML = /^(?:<!--.*?-->\s*)?<(?:!doctype\s+html|html|head(?=>\s*<(?:title|meta)))[\s>]/is;
/** No XML looks like this, so it is HTML whatever the option says. */
const SURELY_HTML = /^<!doctype\s+html/;
const JSON_SCALAR = /^(?:\/[/*]|"(?:[^"\\]|\\.)*\\?$|(?:"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*|true|false|null)(?: |$))/;

function refuse(found: string, advice: string, start: number): never {
  throw new Halt(fault('input/unknown-format', { found, advice }, start, start));
}

/** Whether a line is one object, by its brackets: it may still have faults. */
function isWholeObject(line: string): boolean {
  const text = line.trim();
  if (!text.startsWith('{') || !text.endsWith('}')) return false;
  let depth = 0;
  for (let i = 0, inString = false; i < text.length; i++) {
    if (text[i] === '"') inString = !inString;
    else if (inString) i += text[i] === '\\' ? 1 : 0;
    else if (text[i] === '{') depth++;
    else if (text[i] === '}' && --depth === 0) return i === text.length - 1;
  }
  return false;
}

function detectLines(head: string, isAll: boolean): FormatName | undefined {
  const [first, second, third, fourth] = head.split(/[\r\n]\s*/, 4) as (string | undefined)[];
  if (second && isWholeObject(first ?? '')) return 'ndjson';
  // The first line may be a broken one.
  if (second && (!second.startsWith('{') || (third !== undefined && !isWholeObject(second)))) return 'json';
  if (third && (fourth !== undefined || isAll)) return isWholeObject(third) ? 'ndjson' : 'json';
  return isAll ? 'json' : undefined;
}

function detectMarkup(
  head: string,
  isAll: boolean,
  given: FormatName | undefined,
  start: number,
): FormatName | undefined {
  const short = head.slice(0, SHORT_LOOK);
  if ((given === 'xml' ? SURELY_HTML : HTML).test(short)) {
    refuse('an HTML page', "a server may have sent an error page; for XHTML, set the format option to 'xml'", start);
  }
  const showsRoot = /^(?:<!--.*?-->\s*)?(?:<\?|<(?!!--|head>)[^>]*>|<head>\s*<\w{5})/is.test(short);
  return showsRoot || isAll || head.length >= SHORT_LOOK ? (given ?? 'xml') : undefined;
}

function detectOther(head: string, isAll: boolean, start: number): FormatName | undefined {
  const [line, rest] = head.slice(0, SHORT_LOOK).split(/[\r\n]/, 2) as [string, string?];
  if (rest === undefined && !isAll && head.length < SHORT_LOOK) return undefined;
  if (JSON_SCALAR.test(line.trimEnd())) return 'json';
  if (/[,;\t|]/.test(line)) refuse('what looks like CSV', 'use a CSV reader, or convert the file to NDJSON', start);
  return refuse(
    `text that starts with ${quote(line)}`,
    'if it is one of them all the same, set the format option',
    start,
  );
}

export function formatByName(name: string): FormatName | undefined {
  return NDJSON_NAME.test(name) ? 'ndjson' : undefined;
}

/**
 * Finds the format from the text after any white space, which starts at `start`. Undefined means that it must see more.
 * Once it has an answer, more text would not change it.
 */
export function detectFormat(
  head: string,
  ended: boolean,
  given: FormatName | undefined,
  name: string,
  start: number,
): FormatName | undefined {
  const isAll = ended || head.length >= LOOK_AHEAD;
  if (head.startsWith('<')) return detectMarkup(head, isAll, given, start);
  const named = given ?? formatByName(name);
  if (named) return named;
  if (head.startsWith('[')) return 'json';
  return head.startsWith('{') ? detectLines(head, isAll) : detectOther(head, isAll, start);
}
