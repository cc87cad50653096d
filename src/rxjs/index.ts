export { backpressure, type Backpressure } from './backpressure.js';
export { diagnostics, nodes } from './filters.js';
export { observe, parse, type ObserveOptions } from './observe.js';
