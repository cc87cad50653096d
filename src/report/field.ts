import type { Diagnostic } from '../events.js';

/** The diagnostic's path as people write it, such as `lines[1].price`. It is empty where no field is to blame. */
export function fieldOf({ path = '' }: Diagnostic): string {
  const dotted = path.replace(/\/(0|[1-9]\d*)(?=\/|$)/g, '[$1]').replaceAll('/', '.');
  return dotted.replace(/^\./, '').replaceAll('~1', '/').replaceAll('~0', '~');
}
