export { fromFile, type FileSource } from './from-file.js';
export { fromUrl } from './from-url.js';
export { parseStream } from './parse-stream.js';
export { sourcesAt } from './sources-at.js';
