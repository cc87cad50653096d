/** Names text that is none of the formats, for `detectFormat`. Each hint is a way to get at the data in it. */
import { quote } from '../diagnostics/wording.js';
import { TAR_ARCHIVE } from '../input/containers.js';

export interface ForeignText {
  readonly found: string;
  readonly advice: string;
}

/** A tar starts with a name, padded with NULs, and a mode in octal. Newer ones have a mark further on. */
const TAR = /^[^\0]{1,100}\0+[0-7 ]{7}\0|\0ustar[\0 ]/;
const URL_TEXT = /^[a-z][a-z\d+.-]*:\/\/\S+$/i;
const PATH_START = /^(?:\/(?![/*])|\.\.?[/\\]|~\/|[a-z]:[/\\]|\\\\)[^"{}<>]*$/i;
const DATA_FILE = /^(?!\/[/*])[^"{}<>\t]*\.(?:xml|\w*json\w?|rss|atom|svg|gpx|kml|log|txt|csv|gz|zip|tar)$/i;
const RELATIVE_PATH = /^[\w.-]+(?:[/\\][\w.-]+)+$/;

/** What servers put first so that a page of another site cannot run their JSON. */
const GUARD = /^(?:\)\]\}'|while\s*\((?:1|true)\);|for\s*\(;;\);)/;
const REFERENCE = String.raw`[A-Za-z_$][\w$]*(?:\.[\w$]+|\[[^\]\n]*\])*`;
const ASSIGNMENT = String.raw`(?:export\s+)?(?:var|let|const)\s+[\w$]+\s*[=:]|export\s+default\b|${REFERENCE}\s*=\s*[[{]`;
const CALL = String.raw`typeof\s+${REFERENCE}\s*==|(?:${REFERENCE}\s*&&\s*)?(?:${REFERENCE} ?)?\(\s*(?:["'][^"'\n]*["'],\s*)?['"]?[[{]`;
const SCRIPT = new RegExp(
  String.raw`^;?(?:["']use strict["'];|${ASSIGNMENT}|${CALL}|${REFERENCE}\s*=\s*${REFERENCE}\s*(?:\(|\|\|))`,
);
const EVENT_STREAM = /^(?:(?:event|id|retry|data|):.*[\r\n]+)*data: ?[[{"]/;

/** The start of an object, which is rarely chance; or of a list of them, or of a list that ends a line. */
const JSON_IN_LINE = /\{\s*"(?:[^"\\]|\\.)*"\s*:|\[\s*\{|\s\[[\d"].*\]$|\s\{$/;
/** A date, a time or a word, perhaps in brackets or after a number, or the priority of a syslog line. No JSON starts so. */
const WORD_OR_TIME = String.raw`(?:\d+[-:/]\d|(?!true|false|null|NaN|Infinity)[A-Za-z])`;
const LOG_START = new RegExp(String.raw`^(?:(?:-?[\d.]+\s+)?${WORD_OR_TIME}|\[ *${WORD_OR_TIME}[^[\]{]*\]|<\d)`);

const KINDS = {
  tar: TAR_ARCHIVE,
  url: {
    found: 'a URL',
    advice:
      'text is read as the data itself; fetch the URL and pass the body of the response, or pipe curl into the command',
  },
  path: {
    found: 'the path of a file',
    advice:
      'text is read as the data itself; pass fromFile(path) from millrace/node, or give the command the path as an argument',
  },
  guard: {
    found: 'JSON behind a guard against being run as JavaScript',
    advice: "cut the guard off, as with sed '1s/^[^[{]*//'",
  },
  script: {
    found: 'what looks like JSON in a JavaScript wrapper',
    advice:
      "cut off the code around the data; where the data starts on the first line: sed '1s/^[^={]*= //; 1s/^[^[{]*//; $s/[); ]*$//'",
  },
  events: {
    found: 'server-sent events, with JSON in data: lines',
    advice: "keep only the JSON, as with sed -n '/^data: *\\[DONE/d; s/^data://p', and read that as NDJSON",
  },
  fence: { found: 'a Markdown code block', advice: "remove the lines of backticks, as with sed '/^```/d'" },
  http: { found: 'an HTTP response with its headers', advice: 'pass only the body; with curl, leave out -i' },
  log: {
    found: 'what looks like a log, with JSON behind a prefix',
    advice: "keep only the JSON, as with sed -n 's/^[^{]*{/{/p', and read that as NDJSON",
  },
  csv: { found: 'what looks like CSV', advice: 'use a CSV reader, or convert the file to NDJSON' },
} satisfies Record<string, ForeignText>;

/** Names code, from the text after any comments. */
export function nameScript(code: string): ForeignText | undefined {
  if (GUARD.test(code)) return KINDS.guard;
  return SCRIPT.test(code) ? KINDS.script : undefined;
}

/** Names a first line that starts as JSON may, such as `2024 orders.json`, if it is none all the same. */
export function nameLookalike(line: string): ForeignText | undefined {
  if (TAR.test(line)) return KINDS.tar;
  return DATA_FILE.test(line) ? KINDS.path : undefined;
}

export function startsLikeLog(line: string): boolean {
  return LOG_START.test(line);
}

/** A log may open with lines of plain text, so any line counts. */
export function nameLog(text: string): ForeignText | undefined {
  return text.split(/[\r\n]+/).some((line) => line.trimEnd().search(JSON_IN_LINE) > 0) ? KINDS.log : undefined;
}

/** Names the start of a text that is surely none of the formats. */
export function nameText(text: string): ForeignText {
  const lines = text.trimEnd().split(/[\r\n]+/);
  const first = lines[0].trimEnd();
  const hasDelimiter = /[,;\t|]/.test(first);
  if (TAR.test(text)) return KINDS.tar;
  if (URL_TEXT.test(first)) return KINDS.url;
  if (isPath(first) && (lines.length === 1 || !hasDelimiter)) return KINDS.path;
  if (EVENT_STREAM.test(text)) return KINDS.events;
  if (first.startsWith('```')) return KINDS.fence;
  if (/^HTTP\/\d/.test(first)) return KINDS.http;
  const named = nameScript(text) ?? nameLog(text) ?? (hasDelimiter ? KINDS.csv : undefined);
  if (named) return named;
  return {
    found: `text that starts with ${quote(first)}`,
    advice: 'if it is one of them all the same, set the format option',
  };
}

function isPath(line: string): boolean {
  return PATH_START.test(line) || DATA_FILE.test(line) || RELATIVE_PATH.test(line);
}
