import { fault, Halt } from '../diagnostics/fault.js';
import { PACKED_ENDING } from '../input/containers.js';
import type { FormatName } from '../model/model.js';
import { type ForeignText, nameLog, nameLookalike, nameScript, nameText, startsLikeLog } from './foreign-text.js';

/** The most text that is looked at, so that one long line still streams. */
export const LOOK_AHEAD = 256 * 1024;
/** Enough to tell HTML, CSV and the like. */
const SHORT_LOOK = 1024;

const NDJSON_NAME = /\.(?:ndjson|jsonl)$/i;
const HTML = /^(?:<!--.*?-->\s*)?<(?:!doctype\s+html|html|head(?=>\s*<(?:title|meta)))[\s>]/is;
/** No XML looks like this, so it is HTML whatever the option says. */
const SURELY_HTML = /^<!doctype\s+html/;
const JSON_SCALAR =
  /^(?:"(?:[^"\\]|\\.)*\\?$|(?:"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*|true|false|null|NaN|-?Infinity)(?: |$))/;

/** Starts each text of a JSON text sequence (RFC 7464). */
const RECORD_SEPARATOR = '\x1e';
const COMMENTS = /^(?:(?:\/\/.*[\r\n]|\/\*[^]*?\*\/)\s*)*/;
/** An array whose first item is no number, as `[INFO]` and `[2024-01-31]` are not; and one where that is still open. */
const ODD_ARRAY = /^\[ *(?:\d+[-:/]|(?!true|false|null|NaN|Infinity)[A-Za-z])/;
const OPEN_ARRAY = /^\[ *\d*$/;

function refuse({ found, advice }: ForeignText, start: number): never {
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
    const advice = "a server may have sent an error page; for XHTML, set the format option to 'xml'";
    refuse({ found: 'an HTML page', advice }, start);
  }
  const showsRoot = /^(?:<!--.*?-->\s*)?(?:<\?|<(?!!--|head>)[^>]*>|<head>\s*<\w{5})/is.test(short);
  return showsRoot || isAll || head.length >= SHORT_LOOK ? (given ?? 'xml') : undefined;
}

/** The first line, or as much of it as is looked at. Undefined while there may be more of that. */
function firstLine(head: string, isAll: boolean): string | undefined {
  const [line, rest] = head.slice(0, SHORT_LOOK).split(/[\r\n]/, 2) as [string, string?];
  return rest === undefined && !isAll && head.length < SHORT_LOOK ? undefined : line.trimEnd();
}

function unlessLookalike(format: FormatName, head: string, isAll: boolean, start: number): FormatName | undefined {
  const line = firstLine(head, isAll);
  if (line === undefined) return undefined;
  const mayBeLog = startsLikeLog(line);
  if (mayBeLog && !isAll && head.length < SHORT_LOOK) return undefined;
  const foreign = nameLookalike(line) ?? (mayBeLog ? nameLog(head.slice(0, SHORT_LOOK)) : undefined);
  return foreign ? refuse(foreign, start) : format;
}

/** An ordinary array is known at its first item, so that its records need not wait for a line's end. */
function detectArray(head: string, isAll: boolean, start: number): FormatName | undefined {
  const short = head.slice(0, SHORT_LOOK);
  return ODD_ARRAY.test(short) || OPEN_ARRAY.test(short) ? unlessLookalike('json', head, isAll, start) : 'json';
}

/** Comments may lead to JSON, or to JavaScript. */
function detectCommented(head: string, isAll: boolean, start: number): FormatName | undefined {
  const code = head.replace(COMMENTS, '');
  if (/^[[{]/.test(code)) return 'json';
  if (!isAll && (code.startsWith('/') || code.length < SHORT_LOOK)) return undefined;
  const script = nameScript(code.slice(0, SHORT_LOOK));
  return script ? refuse(script, start) : 'json';
}

function detectOther(head: string, isAll: boolean, start: number): FormatName | undefined {
  const line = firstLine(head, isAll);
  if (line === undefined) return undefined;
  if (JSON_SCALAR.test(line)) return unlessLookalike('json', head, isAll, start);
  return isAll || head.length >= SHORT_LOOK ? refuse(nameText(head.slice(0, SHORT_LOOK)), start) : undefined;
}

export function formatByName(name: string): FormatName | undefined {
  return NDJSON_NAME.test(name.replace(PACKED_ENDING, '')) ? 'ndjson' : undefined;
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
  // The priority of a syslog line, such as <34>.
  if (!given && /^<\d/.test(head)) return unlessLookalike('xml', head, isAll, start);
  if (head.startsWith('<')) return detectMarkup(head, isAll, given, start);
  if (head.startsWith(RECORD_SEPARATOR)) return given ?? 'json';
  const named = given ?? formatByName(name);
  if (named) return named;
  if (head.startsWith('[')) return detectArray(head, isAll, start);
  if (/^\/[/*]/.test(head)) return detectCommented(head, isAll, start);
  return head.startsWith('{') ? detectLines(head, isAll) : detectOther(head, isAll, start);
}
