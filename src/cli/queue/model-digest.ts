/** Names the queue of a model, so that a worker gets only the work for its own. No path counts, as machines may differ. */
import { digestOf } from '../../bullmq/redis/address.js';
import type { ModelFlags } from '../flags.js';
import { modelTexts } from '../model-texts.js';

/** `version` is that of millrace. */
export function modelDigest({ model, schema, select, outer, label }: ModelFlags, version: string): string {
  const texts = [model, schema].map((file) => file && modelTexts(file));
  return digestOf([version, select, outer, label, texts]);
}
