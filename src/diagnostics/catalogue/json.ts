import { quote } from '../wording.js';
import { entry, type Problem } from './entry.js';

export const JSON_CODES = {
  'json/syntax': entry<Problem>({
    severity: 'error',
    message: ({ problem }) => problem,
    hint: ({ advice }) => advice,
    meaning: 'The text is not JSON, and has no one sensible reading. In NDJSON the fault costs its line.',
    fix: 'Mend the text where the diagnostic points.',
    example: { input: '[{"id": 1 "name": "kettle"}]' },
  }),
  'json/trailing-comma': entry({
    severity: 'warning',
    message: () => 'a comma follows the last item, and is ignored',
    hint: () => 'remove it',
    meaning: 'A comma stands before a closing bracket. It is ignored.',
    fix: 'Remove the comma.',
    example: { input: '[{"id": 1,}]' },
  }),
  'json/comment': entry({
    severity: 'warning',
    message: () => 'JSON has no comments; this one is ignored',
    hint: () => 'remove it',
    meaning: 'The text holds a `//` or `/* */` comment. It is ignored.',
    fix: 'Remove the comment, or turn the rule off for files that are meant to have them.',
    example: { input: '[\n  // on sale\n  {"id": 1}\n]' },
  }),
  'json/duplicate-key': entry<{ key: string; inRecord: boolean }>({
    severity: 'warning',
    message: ({ key, inRecord }) =>
      `key ${quote(key)} is given twice, and ${inRecord ? 'the last value is taken' : 'both values are read'}`,
    hint: () => 'remove one of them',
    meaning:
      'An object has the same key more than once. In a record the last value wins, as in `JSON.parse`. Around the ' +
      'records both are read, and only the first 1,000 keys of an object are compared.',
    fix: 'Keep the one that is right, or use an array.',
    example: { input: '[{"id": 1, "id": 2}]' },
  }),
  'json/non-finite-number': entry<{ written: string }>({
    severity: 'warning',
    message: ({ written }) => `JSON has no ${written}; it is read as that number, or as null in a nullable field`,
    hint: () => 'write null where the file is made',
    meaning: '`NaN`, `Infinity` or `-Infinity` stands for a number, as Python writes them. A schema may refuse it.',
    fix: 'Write null instead, or make the field nullable and turn the rule off.',
    example: { input: '[{"weight": NaN}]' },
  }),
  'json/multiple-values': entry<{ areLines: boolean }>({
    severity: 'warning',
    message: () => 'another top-level value starts here, and is read too',
    hint: ({ areLines }) =>
      areLines
        ? "if the input has one value a line, set the format option to 'ndjson'"
        : "if that is meant, set json/multiple-values to 'off' in the rules option",
    meaning:
      'A value follows the end of the top value, or of another on its line of NDJSON. Each is read in turn, with the ' +
      'same selectors.',
    fix: 'Wrap the values in an array, or turn the rule off. If each has a line to itself, set `format` to `ndjson`.',
    example: { input: '{"id": 1} {"id": 2}' },
  }),
};
