import { quote } from '../wording.js';
import { entry, type Problem } from './entry.js';

const FETCH_AGAIN = 'fetch the file again, and distrust the records already read from it';

export const INPUT = {
  'input/empty': entry({
    severity: 'fatal',
    message: () => 'the input is empty',
    hint: () => 'check that the export or download finished',
    meaning: 'The input holds nothing but white space. For NDJSON this is a warning, as a log may have no lines yet.',
    fix: 'Check the step that made the file.',
    example: { input: '' },
  }),
  'input/unknown-format': entry<{ found: string; advice: string }>({
    severity: 'fatal',
    message: ({ found }) => `the input is not XML, JSON or NDJSON, found ${found}`,
    hint: ({ advice }) => advice,
    meaning:
      'The input starts like none of the three formats. Archives, PDF, CSV and HTML are named for what they are.',
    fix: 'Unpack or convert the file. If the guess is wrong, name the format with the `format` option.',
    example: { input: 'id,name\n1,kettle\n' },
  }),
  'input/truncated': entry<{ inside: string }>({
    severity: 'fatal',
    message: ({ inside }) => `the input ends inside ${inside}`,
    hint: () => 'the file may be cut off; check that the export or download finished',
    meaning: 'The input ends while something is still open. The records before the cut have been delivered.',
    fix: 'Fetch or export the file again. If it is whole, close what the diagnostic points at.',
    example: { input: '<shop><item>kettle</item><item>tea' },
  }),
  'input/io': entry<{ reason: string }>({
    severity: 'fatal',
    message: ({ reason }) => `the input cannot be read: ${reason}`,
    meaning: 'The source failed. The `cause` of the `ReadError` is the error that it gave.',
    fix: 'Check the path, the permissions or the connection, and read again.',
    example: { input: '[1, 2, ', source: 'failing' },
  }),
  'input/changed': entry<{ problem: string }>({
    severity: 'fatal',
    message: ({ problem }) => `the input is not the one that the checkpoint was taken in: ${problem}`,
    hint: () => 'read the original input, or read this one from the start',
    meaning: 'The input does not match the checkpoint in `from` or `until`. Input that has only grown does.',
    fix: 'Read the same input with the same options, or drop the checkpoint and what was stored with it.',
    example: { input: '["tea", "cup"]', resumes: '["kettle", "cup"]' },
  }),
  'input/corrupt-gzip': entry<{ reason: string }>({
    severity: 'fatal',
    message: ({ reason }) => `the gzip data is damaged: ${reason}`,
    hint: () => FETCH_AGAIN,
    meaning: 'The gzip data cannot be unpacked, or fails its checksum. Damage can precede the place where it shows.',
    fix: 'Fetch the file again, as binary.',
    example: { input: '\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\x03\xff\xff', source: 'bytes' },
  }),
  'input/corrupt-archive': entry<{ kind: string; reason: string }>({
    severity: 'fatal',
    message: ({ kind, reason }) => `the ${kind} data is damaged: ${reason}`,
    hint: () => FETCH_AGAIN,
    meaning: 'A zip, a tar, or bzip2, xz or zstd data cannot be unpacked, or fails its checksum.',
    fix: 'Fetch the file again, as binary.',
    example: { input: `PK\x03\x04${'\0'.repeat(14)}\x01\0\0\0\x01\0\0\0\x06\0\0\0a.json1`, source: 'file' },
  }),
  'input/passed-over': entry<{ names: readonly string[]; count: number }>({
    severity: 'info',
    message({ names, count }) {
      const more = count > names.length ? ` and ${count - names.length} more` : '';
      const fate = count > 1 ? 'are passed over, as they are no data files' : 'is passed over, as it is no data file';
      return `${names.map(quote).join(', ')}${more} ${fate}`;
    },
    meaning: 'A folder or an archive holds files that are hidden, or not named like XML, JSON or NDJSON.',
    fix: 'Nothing, unless one of them is data: then rename it, or read it by itself.',
    example: { input: 'orders.xml\nnotes.txt', source: 'folder' },
  }),
  'input/invalid-bytes': entry<{ encoding: string }>({
    severity: 'error',
    message: ({ encoding }) => `bytes here are not valid ${encoding}`,
    hint: () =>
      'text in another encoding may have been pasted in, or a character cut in half; if all is in another, set the encoding option',
    meaning: 'Bytes stand for no character in the encoding of the input. The first such place in a record is reported.',
    fix: 'Mend the bytes, or name the right encoding with the `encoding` option.',
    example: { input: '["caf\xc3\xa9", "caf\xe9"]', source: 'bytes' },
  }),
  'input/encoding': entry<{ problem: string; encoding: string }>({
    severity: 'warning',
    message: ({ problem, encoding }) => `${problem}; reading on as ${encoding}`,
    hint: () => 'check the text that follows, and name the right encoding in the declaration or the encoding option',
    meaning: 'The label of the encoding is wrong or absent, and the bytes leave one sensible reading, which was taken.',
    fix: 'Save the file as UTF-8, correct its declaration, or set the `encoding` option.',
    example: { input: '["caf\xe9"]', source: 'bytes' },
  }),
  'input/format': entry<{ format: string; encoding: string; gzip: boolean }>({
    severity: 'verbose',
    message: ({ format, encoding, gzip }) =>
      `reading ${format.toUpperCase()} in ${encoding}${gzip ? ', from gzip' : ''}`,
    meaning: 'Tells which format and encoding were found.',
    fix: 'Nothing, unless the guess is wrong: then set the `format` or `encoding` option.',
    example: { input: '[1]', options: { level: 'verbose' } },
  }),
  'input/no-fast-lane': entry<{ reason: string }>({
    severity: 'verbose',
    message: ({ reason }) =>
      `reading in the careful lane alone, which is slower, as WebAssembly cannot be used: ${reason}`,
    hint: () => "a Content Security Policy must allow 'wasm-unsafe-eval', and the address space must not be limited",
    meaning:
      'WebAssembly is turned off, is forbidden, or cannot get its memory. The events are the same, and come more slowly.',
    fix: "Allow `'wasm-unsafe-eval'` in the Content Security Policy, lift `ulimit -v`, or run Node without `--jitless`.",
    example: { input: '[1]', options: { level: 'verbose' }, nodeFlag: '--jitless' },
  }),
  'limit/depth': entry<{ limit: number } & Partial<Problem>>({
    severity: 'fatal',
    message: ({ limit, problem }) => problem ?? `nesting is deeper than the limit of ${limit} (limits.depth)`,
    hint: ({ advice }) => advice ?? 'raise limits.depth if the input is meant to be this deep',
    meaning:
      'Elements, objects, arrays or entities nest deeper than `limits.depth`, which is 1,000 by default. ' +
      'In NDJSON it is an error, which costs the line.',
    fix: 'Look for something that is never closed, or raise `limits.depth`.',
    example: { input: '[[[[1]]]]', options: { limits: { depth: 3 } } },
  }),
  'limit/record-size': entry<{ what: string; limit: number; selector?: string }>({
    severity: 'fatal',
    message: ({ what, limit }) => `${what} is larger than the limit of ${limit} bytes (limits.recordSize)`,
    hint: ({ selector }) =>
      `select smaller records${selector === undefined ? '' : `, such as ${selector}`}, or raise limits.recordSize`,
    meaning:
      'A record, or one token outside the records, is larger than `limits.recordSize`: 64 MiB by default. ' +
      'In NDJSON it is an error, which costs the line.',
    fix: 'Select the repeating parts instead of what holds them, or raise `limits.recordSize`.',
    example: { input: '["a rather long string"]', options: { limits: { recordSize: 10 } } },
  }),
  'limit/entity-expansion': entry<{ limit: number }>({
    severity: 'fatal',
    message: ({ limit }) =>
      `entities expand past the limit of ${limit} characters and 100 times the input (limits.entityExpansion)`,
    hint: () => 'raise limits.entityExpansion only for a file that you trust',
    meaning:
      'Entities and attribute defaults have added more than `limits.entityExpansion` (8 MiB by default), and more ' +
      'than 100 times the input so far. Predefined and numeric references never count.',
    fix: 'Refuse the file, or raise `limits.entityExpansion` if you trust it.',
    example: {
      input:
        '<!DOCTYPE r [\n<!ENTITY a "hahahahahahahaha">\n<!ENTITY b "&a;&a;&a;&a;&a;&a;&a;&a;">\n' +
        '<!ENTITY c "&b;&b;&b;&b;&b;&b;&b;&b;">\n<!ENTITY d "&c;&c;&c;&c;&c;&c;&c;&c;">\n]>\n' +
        '<r><i>&d;&d;&d;&d;</i></r>',
      options: { limits: { entityExpansion: 1000 } },
    },
  }),
};
