import { stringifier } from '../../report/stringify.js';
import type { NdjsonLayout } from '../tables/layout.js';
import type { Encoding } from './encoding.js';
import { lineEncoder } from './lines.js';

export function ndjsonEncoding({ nodes }: NdjsonLayout): Encoding {
  return {
    encoder() {
      const stringify = stringifier();
      return lineEncoder((node) => stringify(nodes ? node : node.value));
    },
    joiner: () => ({ head: new Uint8Array() }),
  };
}
