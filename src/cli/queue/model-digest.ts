/** Names the queue of a model, so that a worker gets only the work for its own. No path counts, as machines may differ. */
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { digestOf } from '../../bullmq/redis/address.js';
import type { ModelFlags } from '../flags.js';

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"](\.\.?\/[^'"\n]+)['"]/g;

function fileAt(path: string): string | undefined {
  const names = [
    path,
    path.replace(/\.([cm]?)js$/, '.$1ts'),
    ...['.ts', '.js', '/index.ts', '/index.js'].map((end) => path + end),
  ];
  return names.find((name) => {
    try {
      return statSync(name).isFile();
    } catch {
      return false;
    }
  });
}

/** The text of a file, and of those that it imports by a relative path, however deep. */
function textsFrom(given: string, texts = new Map<string, string>()): Map<string, string> {
  const path = realpathSync(given);
  if (texts.has(path)) return texts;
  const text = readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
  texts.set(path, text);
  for (const [, name] of text.matchAll(RELATIVE_IMPORT)) {
    const imported = fileAt(resolve(dirname(path), name));
    if (imported !== undefined) textsFrom(imported, texts);
  }
  return texts;
}

/** `version` is that of millrace. */
export function modelDigest({ model, schema, select, outer, label }: ModelFlags, version: string): string {
  const texts = [model, schema].map((file) => file && [...textsFrom(file).values()]);
  return digestOf([version, select, outer, label, texts]);
}
