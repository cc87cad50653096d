import js from '@eslint/js';
import { builtinModules } from 'node:module';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

// Imports run one way. Each folder of src/ names the others that it may use.
const CORE = ['diagnostics', 'input', 'model'];
const MAY_IMPORT = {
  diagnostics: [],
  input: ['diagnostics'],
  model: ['diagnostics', 'input'],
  formats: CORE,
  checkpoint: [...CORE, 'formats'],
  engine: [...CORE, 'formats', 'checkpoint'],
  api: [...CORE, 'formats', 'checkpoint', 'engine'],
  report: ['diagnostics'],
  output: [...CORE, 'report'],
  rxjs: ['diagnostics', 'input', 'api'],
  node: ['diagnostics', 'input', 'api'],
  'json-schema': ['model'],
  infer: [...CORE, 'formats', 'api', 'node', 'report', 'json-schema', 'model-file'],
  'model-file': [...CORE, 'node', 'report', 'json-schema'],
  bullmq: [...CORE, 'checkpoint', 'engine', 'api', 'report', 'output', 'node'],
  cli: [...CORE, 'checkpoint', 'api', 'report', 'output', 'node', 'infer', 'model-file', 'bullmq'],
};
const MAY_USE_NODE = ['node', 'infer', 'model-file', 'bullmq', 'cli'];
const MAY_USE_PUBLIC_FACE = ['report', 'rxjs', 'json-schema', ...MAY_USE_NODE];

// Thrown and caught inside a format. They are no errors, so that they cost no stack trace.
const SIGNALS = [{ from: 'file', name: ['Malformed'] }];

function importRules(folder, allowed) {
  const others = Object.keys(MAY_IMPORT).filter((other) => other !== folder && !allowed.includes(other));
  const patterns = [{ regex: `^(\\.\\./)+(${others.join('|')})/`, message: `${folder}/ may not depend on this.` }];
  if (!MAY_USE_PUBLIC_FACE.includes(folder)) {
    patterns.push({ regex: '^(\\.\\./)+index\\.js$', message: 'Only adapters use the public face.' });
  }
  if (folder !== 'rxjs') patterns.push({ regex: '^rxjs', message: 'RxJS is optional.' });
  const portable = !MAY_USE_NODE.includes(folder);
  if (portable) patterns.push({ regex: '^node:', message: `${folder}/ runs in a browser too.` });
  return {
    files: [`src/${folder}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns, paths: portable ? builtinModules : [] }],
      'no-restricted-globals': portable ? ['error', 'Buffer', 'process', 'setImmediate'] : 'off',
    },
  };
}

// AssemblyScript, whose types only its own compiler knows.
const KERNELS = 'src/**/assembly/**';

const BROWSER_CODE = ['docs/examples/browser/**', 'test/browser/probe.js'];

export default defineConfig(
  { ignores: ['dist/', 'coverage/', '**/*.generated.ts'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { files: ['**/*.{js,mjs,cjs}'], ignores: BROWSER_CODE, languageOptions: { globals: globals.node } },
  { files: BROWSER_CODE, languageOptions: { globals: globals.browser } },
  { files: ['**/*.{cjs,cts}'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/**'],
    ignores: [KERNELS],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // What a user's callback or signal throws is passed on as it is.
      '@typescript-eslint/only-throw-error': [
        'error',
        { allowThrowingUnknown: true, allowThrowingAny: true, allow: SIGNALS },
      ],
      '@typescript-eslint/prefer-promise-reject-errors': ['error', { allowThrowingUnknown: true }],
      // XML and JSON both define their syntax by control characters.
      'no-control-regex': 'off',
    },
  },
  {
    files: [KERNELS],
    // Its integers have 64 bits where they say so.
    rules: { '@typescript-eslint/explicit-function-return-type': 'error', 'no-loss-of-precision': 'off' },
  },
  Object.entries(MAY_IMPORT).map(([folder, allowed]) => importRules(folder, allowed)),
);
