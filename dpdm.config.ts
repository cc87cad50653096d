// `npm run lint` refuses import circles in src/. ESLint's plugins pass over those made of types; dpdm does not.
export default {
  files: ['src/**/*.ts'],
  exitCode: 'circular:1',
  tree: false,
  warning: false,
  progress: false,
  // Imports that still close a circle, as patterns of importer:imported.
  skipImports: [
    'src/(formats|engine|api)/.*:.*',
    'src/model/selectors/selector.ts:src/model/model.ts',
    'src/infer/draft.ts:src/infer/records.ts',
  ],
};
