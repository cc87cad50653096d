/** Reporters: visitors that write diagnostics for a person or a program. */

export { csv } from './csv.js';
export { github } from './github.js';
export { html } from './html/index.js';
export { json } from './json.js';
export { logger, type Logger } from './logger.js';
export { pretty, type PrettyOptions } from './pretty.js';
export { progressBar, type ProgressBar } from './progress-bar.js';
export type { Reporter, ReporterOptions } from './reporter.js';
export { sarif } from './sarif.js';
export { short } from './short.js';
export type { Sink } from './sink.js';
