export { handle } from './diagnostics/handler.js';
export { ReadError } from './diagnostics/read-error.js';
export { defineModel } from './model/model.js';
export { broadcast } from './api/broadcast.js';
export { Dataset } from './api/dataset.js';
export { events } from './api/iterate-events.js';
export { load } from './api/load.js';
export { createParser } from './api/create-parser.js';
export { read } from './api/read.js';
export { readAll } from './api/read-all.js';
export { fromUrl } from './input/from-url.js';
export { splits } from './api/splits.js';

export type { Code } from './diagnostics/catalogue/index.js';
export type { Decision, Handler } from './diagnostics/handler.js';
export type { Messages, Rules } from './diagnostics/policy.js';
export type {
  Ancestor,
  Checkpoint,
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
export type { Limits } from './formats/limits.js';
export type { Chunk } from './input/chunks.js';
export type { UrlSource } from './input/from-url.js';
export type { UrlInit } from './input/http/connection.js';
export type { Source } from './input/source.js';
export type { TypeDefinition } from './model/model.js';
export type { Loaded } from './api/load.js';
export type { ReadOptions } from './api/options.js';
export type { Split, SplitOptions } from './api/splits.js';
export type { Parser } from './api/create-parser.js';
