import { Help } from 'commander';
import { CATALOGUE, type Code, isCode } from '../diagnostics/catalogue/index.js';
import { didYouMean, quote } from '../diagnostics/wording.js';
import { OUTPUT_CODES } from '../output/codes.js';
import { type Paint, painter, wantsColor } from '../report/color.js';
import { frame } from '../report/frame.js';
import { runExample, showExample } from './catalogue-examples.js';
import { EXIT, type ExitCode } from './exit.js';
import { print } from './output/output.js';

const WIDTH = 80;
const INDENT = '  ';
const ENTRIES = new Map(Object.entries({ ...CATALOGUE, ...OUTPUT_CODES }));

function wrap(text: string): string {
  return new Help().boxWrap(text, WIDTH);
}

function indent(text: string): string {
  return text.replace(/^(?=.)/gm, INDENT);
}

function listing(): string {
  const longest = Math.max(...[...ENTRIES.keys()].map((code) => code.length));
  return [...ENTRIES].map(([code, { severity }]) => `${code.padEnd(longest)}  ${severity}\n`).join('');
}

async function exampleOf(code: Code, paint: Paint): Promise<string[]> {
  const { example } = CATALOGUE[code];
  const raised = (await runExample(example)).filter((diagnostic) => diagnostic.code === code);
  const frames = raised.slice(0, 1).map((diagnostic) => frame(diagnostic, { paint, width: WIDTH - INDENT.length }));
  return ['Example:', indent(showExample(example)), ...frames.flatMap((text) => ['gives:', indent(text.trimEnd())])];
}

async function explanation(code: string): Promise<string> {
  const entry = ENTRIES.get(code);
  if (!entry) {
    const advice = didYouMean(code, ENTRIES.keys()) || '; millrace explain lists them';
    throw new Error(`there is no code ${quote(code)}${advice}`);
  }
  const { severity, meaning, fix } = entry;
  const paint = painter(wantsColor(process.stdout));
  const paragraphs = [
    `${paint('strong', code)} (${paint(severity, severity)} by default)`,
    wrap(meaning),
    ...(isCode(code) ? await exampleOf(code, paint) : []),
    wrap(`Fix: ${fix}`),
  ];
  return `${paragraphs.join('\n\n')}\n`;
}

/** `millrace explain`: one code at length, or all of them in a list. */
export async function explainCommand(code: string | undefined): Promise<ExitCode> {
  await print(code === undefined ? listing() : await explanation(code));
  return EXIT.ok;
}
