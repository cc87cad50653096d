// `npm run lint` refuses import circles in src/. ESLint's plugins pass over those made of types; dpdm does not.
export default {
  files: ['src/**/*.ts'],
  exitCode: 'circular:1',
  tree: false,
  warning: false,
  progress: false,
};
