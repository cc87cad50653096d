export { fromFile, type FileSource } from './from-file.js';
export { parseStream } from './parse-stream.js';
