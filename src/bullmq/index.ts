export { startWorker } from './start-worker.js';
export { submit } from './submit.js';

export type { WorkerOptions } from './start-worker.js';
export type { SubmitOptions } from './submit.js';
export type { WorkerSplit } from './worker/perform.js';
export type { QueueWorker } from './worker/serve.js';
