/** What stands between a read and the encoder of a file, on whichever thread that runs. */
import type { Context, Node } from '../events.js';

export type WriteNode = (node: Node, context: Context) => unknown;

/** A node of one of `types` goes to `write`, and the read stops after `limit` of them. */
export function limited(types: readonly string[], write: WriteNode, limit = Infinity): WriteNode {
  const kept = new Set(types);
  let count = 0;
  return (node, context) => {
    if (!kept.has(node.type)) return undefined;
    if (++count >= limit) context.stop();
    return write(node, context);
  };
}

/** Tells at the first record what an inferred schema leaves out. */
export function tellingOmissions(omissions: readonly string[] = [], write: WriteNode): WriteNode {
  let untold = omissions;
  return (node, context) => {
    if (untold.length > 0) {
      for (const message of untold) context.report({ code: 'output/inexact', severity: 'warning', message });
      untold = [];
    }
    return write(node, context);
  };
}
