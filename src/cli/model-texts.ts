/** The texts that a model is made of, to tell whether two are the same. */
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"](\.\.?\/[^'"\n]+)['"]/g;
const ENDINGS = ['.ts', '.js', '/index.ts', '/index.js'];

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The text of a file, and of those that it imports by a relative path, however deep. */
export function modelTexts(file: string): string[] {
  const paths = new Set([realpathSync(file)]);
  const texts: string[] = [];
  for (const path of paths) {
    const text = readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
    texts.push(text);
    for (const [, name] of text.matchAll(RELATIVE_IMPORT)) {
      const given = resolve(dirname(path), name);
      const found = [given, given.replace(/\.([cm]?)js$/, '.$1ts'), ...ENDINGS.map((end) => given + end)].find(isFile);
      if (found !== undefined) paths.add(realpathSync(found));
    }
  }
  return texts;
}
