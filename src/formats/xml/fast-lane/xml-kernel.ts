/** The XML kernel, as its host sees it. */
import { Kernel, type KernelClient, type KernelExports } from '../../kernel/kernel.js';
import { shared } from '../../kernel/shared-kernel.js';
import { BINARY } from './binary.generated.js';

/** `assembly/index.ts` describes these. */
interface XmlExports extends KernelExports {
  readonly scan: (length: number, depth: number, deepest: number) => number;
  readonly addText: (length: number) => number;
  readonly addDefault: (element: number, head: number, length: number) => number;
}

/** `assembly/host.ts` describes these. */
export interface XmlClient extends KernelClient {
  expandEntity(head: number, at: number, inAttribute: boolean): boolean;
  applyRules(token: number, tapeEnd: number, tagEnd: number): boolean;
}

export type XmlKernel = Kernel<XmlExports, XmlClient>;

export const xmlKernel = shared<XmlKernel>(
  () =>
    new Kernel(BINARY, (client) => ({
      expandEntity: (head: number, at: number, inAttribute: number) =>
        client().expandEntity(head, at, inAttribute !== 0),
      applyRules: (token: number, tapeEnd: number, tagEnd: number) => client().applyRules(token, tapeEnd, tagEnd),
    })),
);
