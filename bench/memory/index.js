/** The memory rows. Each variant runs once, in a process of its own, and also checks the count of its records. */
import { fileURLToPath } from 'node:url';
import { FAILED, fixed, MEBIBYTE, table, verdict } from '../markdown.js';
import { answerOf } from '../processes.js';

const CHILD = fileURLToPath(new URL('child.js', import.meta.url));
const UNITS = { KiB: 1024, MiB: MEBIBYTE };
const FORMATS = ['xml', 'json', 'ndjson'];

export const MEMORY_ROWS = {
  'memory-kept': {
    title: 'One field kept from each thousandth record: held alive by each',
    module: 'kept.js',
    variants: FORMATS.flatMap((format) => [`${format}, fast`, `${format}, careful`]),
    atMost: [4, 'KiB'],
  },
  'memory-unselected': {
    title: 'A subtree of 300 MB that is not selected: peak',
    module: 'unselected.js',
    variants: ['xml', 'json'],
    atMost: [150, 'MiB'],
  },
  'memory-parent': {
    title: 'One parent of 1 GB, with outer and within: peak',
    module: 'parent.js',
    variants: ['xml', 'json'],
    atMost: [150, 'MiB'],
  },
  'memory-whole': {
    title: 'One source of 500 MB: held alive beyond the source',
    module: 'whole.js',
    variants: ['xml, string', 'json, buffer'],
    atMost: [32, 'MiB'],
  },
  'memory-command': {
    title: '1 GB through the command, with a slow reader: peak',
    module: 'command.js',
    variants: ['xml'],
    atMost: [120, 'MiB'],
  },
  'memory-jobs': {
    title: 'The same on two jobs: peak',
    module: 'command.js',
    variants: ['xml, --jobs=2'],
    atMost: [350, 'MiB'],
  },
  'memory-output': {
    title: '1 GB of JSON through the command, to a file of each format: peak',
    module: 'output.js',
    variants: ['ndjson', 'csv', 'parquet'],
    atMost: [200, 'MiB'],
  },
  'memory-record': {
    title: 'One large record in a heap of 512 MiB: rise of the peak, beside twice its value and text',
    module: 'record.js',
    variants: ['five million elements', '500,000 schema faults'],
    flags: ['--max-old-space-size=512'],
  },
  'memory-readers': { title: '20,000 readers open at once: peak', module: 'readers.js', variants: ['xml', 'json'] },
  'memory-names': {
    title: 'Three million distinct names: peak',
    module: 'names.js',
    variants: ['xml', 'json'],
    atMost: [150, 'MiB'],
  },
  'past-4gib': {
    title: 'Past 4 GiB, with exact lines, offsets and counts: peak',
    module: 'huge.js',
    variants: FORMATS,
    atMost: [150, 'MiB'],
    onRequest: true,
  },
};

async function figures({ module, flags = [], atMost: [limit, unit] = [undefined, 'MiB'] }, variant) {
  const targetOf = (most) => (most ? `≤ ${fixed(most / UNITS[unit])} ${unit}` : '');
  try {
    const answer = await answerOf([process.execPath, '--expose-gc', ...flags, CHILD, module, ...variant.split(', ')]);
    const { bytes = answer, most = limit * UNITS[unit] } = answer;
    return [`${fixed(bytes / UNITS[unit], 1)} ${unit}`, targetOf(most), most ? verdict(bytes <= most) : ''];
  } catch (error) {
    console.error(error.message);
    return ['-', targetOf(limit * UNITS[unit]), FAILED];
  }
}

export async function runMemory(rows) {
  const lines = [];
  for (const row of rows) {
    for (const variant of row.variants) {
      console.error(`${row.title} (${variant})`);
      lines.push([variant === row.variants[0] ? row.title : '', variant, ...(await figures(row, variant))]);
    }
  }
  const failed = lines.some((line) => line.includes(FAILED));
  return { failed, text: table(['case', 'input', 'memory', 'target', ''], lines) };
}
