/** Loaded first in each thread. It notes there that a WebAssembly kernel has been started. */
const { appendFileSync } = require('node:fs');
const { isMainThread } = require('node:worker_threads');

WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct(Instance, parameters) {
    const instance = new Instance(...parameters);
    if ('scan' in instance.exports) appendFileSync('kernels.txt', isMainThread ? 'main\n' : 'worker\n');
    return instance;
  },
});
