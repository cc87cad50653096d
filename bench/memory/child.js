/**
 * `node --expose-gc child.js MODULE VARIANT...`: one memory case. It answers in bytes, or with `{ bytes, most }` where
 * its target must be measured too.
 */
const [module, ...variant] = process.argv.slice(2);
const { run } = await import(`./${module}`);
console.log(JSON.stringify(await run(...variant)));
