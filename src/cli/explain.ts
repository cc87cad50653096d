import { Help } from 'commander';
import { CATALOGUE, type Code, CODES, isCode } from '../diagnostics/catalogue/index.js';
import { didYouMean, quote } from '../diagnostics/wording.js';
import { painter, wantsColor } from '../report/color.js';
import { frame } from '../report/frame.js';
import { runExample, showExample } from './catalogue-examples.js';
import { EXIT, type ExitCode } from './exit.js';
import { print } from './output/output.js';

const WIDTH = 80;
const INDENT = '  ';

function wrap(text: string): string {
  return new Help().boxWrap(text, WIDTH);
}

function indent(text: string): string {
  return text.replace(/^(?=.)/gm, INDENT);
}

function listing(): string {
  const longest = Math.max(...CODES.map((code) => code.length));
  return CODES.map((code) => `${code.padEnd(longest)}  ${CATALOGUE[code].severity}\n`).join('');
}

async function explanation(code: Code): Promise<string> {
  const { severity, meaning, example, fix } = CATALOGUE[code];
  const paint = painter(wantsColor(process.stdout));
  const raised = (await runExample(example)).filter((diagnostic) => diagnostic.code === code);
  const frames = raised.slice(0, 1).map((diagnostic) => frame(diagnostic, { paint, width: WIDTH - INDENT.length }));
  const paragraphs = [
    `${paint('strong', code)} (${paint(severity, severity)} by default)`,
    wrap(meaning),
    'Example:',
    indent(showExample(example)),
    ...frames.flatMap((text) => ['gives:', indent(text.trimEnd())]),
    wrap(`Fix: ${fix}`),
  ];
  return `${paragraphs.join('\n\n')}\n`;
}

/** `millrace explain`: one code at length, or all of them in a list. */
export async function explainCommand(code: string | undefined): Promise<ExitCode> {
  if (code !== undefined && !isCode(code)) {
    throw new Error(`there is no code ${quote(code)}${didYouMean(code, CODES) || '; millrace explain lists them'}`);
  }
  await print(code === undefined ? listing() : await explanation(code));
  return EXIT.ok;
}
