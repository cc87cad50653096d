/** Makes diagnostics.md from the catalogue. Run it with `npm run docs`. */
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { showExample } from '../src/cli/catalogue-examples.js';
import { CATALOGUE, type Code, CODES } from '../src/diagnostics/catalogue/index.js';

export const PAGE = fileURLToPath(new URL('diagnostics.md', import.meta.url));

const INTRODUCTION = `<!-- Made from src/diagnostics/catalogue/ by \`npm run docs\`. Edit it there. -->

# Diagnostic codes

Every code, with its default severity. A \`warning\` leaves its record delivered, an \`error\` rejects it, and a \`fatal\`
fault ends the read. \`millrace explain CODE\` prints the same entry, and the diagnostic that its example gives.

An example's \`model\` holds types as a model file gives them. \`\\xe9\` in its input stands for one byte.`;

function row(code: Code): string {
  return `| [\`${code}\`](#${code.replace('/', '')}) | ${CATALOGUE[code].severity} |`;
}

function section(code: Code): string {
  const { severity, meaning, example, fix } = CATALOGUE[code];
  const block = ['```text', showExample(example), '```'].join('\n');
  return [`## ${code}`, `Default: \`${severity}\`. ${meaning}`, block, `**Fix.** ${fix}`].join('\n\n');
}

export async function diagnosticsPage(): Promise<string> {
  const table = ['| code | default |', '| --- | --- |', ...CODES.map(row)].join('\n');
  const page = [INTRODUCTION, table, ...CODES.map(section)].join('\n\n');
  return format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PAGE, await diagnosticsPage());
