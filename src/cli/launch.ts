#!/usr/bin/env node
/**
 * Starts the command's bundle from the code that V8 compiled when it was built, which saves a sixth of the time on a small
 * file. On any other Node, V8 compiles it anew.
 */
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';

// In the built file, this is its path.
const self = import.meta.url;
const filename = join(dirname(self), 'command.js');
const cache = join(dirname(self), `command-${process.versions.v8}-${process.platform}-${process.arch}.cache`);
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;

/** A script cannot import by itself. */
type Bundle = (require: NodeJS.Require, importModule: (path: string) => Promise<unknown>, self: string) => void;

// The build makes it one such function.
const start = new Script(readFileSync(filename, 'latin1'), { filename, cachedData }).runInThisContext() as Bundle;
start(createRequire(self), (path) => import(path), self);
