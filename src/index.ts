export { handle } from './diagnostics/handler.js';
export { ReadError } from './diagnostics/read-error.js';
export { defineModel } from './model/model.js';
export { broadcast } from './reader/broadcast.js';
export { Dataset } from './reader/dataset.js';
export { events } from './reader/iterate.js';
export { load } from './reader/load.js';
export { createParser } from './reader/parser.js';
export { read } from './reader/read.js';

export type { Code } from './diagnostics/catalogue/index.js';
export type { Decision, Handler } from './diagnostics/handler.js';
export type { Messages, Rules } from './diagnostics/policy.js';
export type {
  Ancestor,
  Context,
  Diagnostic,
  Location,
  Model,
  Node,
  Progress,
  ReadEvent,
  Rejected,
  Related,
  Report,
  Severity,
  Summary,
  TypeName,
  Value,
  Visitor,
} from './events.js';
export type { Limits } from './format.js';
export type { Chunk } from './input/chunks.js';
export type { Source } from './input/source.js';
export type { TypeDefinition } from './model/model.js';
export type { Loaded } from './reader/load.js';
export type { ReadOptions } from './reader/options.js';
export type { Parser } from './reader/parser.js';
