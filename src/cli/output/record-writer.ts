/** Sends each node to the file of its type. */
import type { Encoding } from '../../output/encoders/encoding.js';
import { FileWriter, type WriteBytes } from '../../output/file-writer.js';
import { tellingOmissions, type WriteNode } from '../../output/node-writers.js';
import type { PieceStep } from '../../parallel/steps.js';
import { escapeCharacter, escapeLine, UNSAFE } from '../../report/escape.js';
import type { OutputFile } from './output-file.js';

export interface Route {
  readonly types: readonly string[];
  readonly encoding: Encoding;
  readonly file: OutputFile;
  readonly isJson: boolean;
  /** What an inferred schema leaves out. It is told at the first record. */
  readonly omissions?: readonly string[];
}

/** Both formats leave some controls bare. That matters only on a screen, so a pipe does not pay for the search. */
function forScreen(text: string, isJson: boolean): string {
  if (isJson) return text.replace(/[^\n]+/g, escapeLine);
  return text.replace(/\r\n/g, '\n').replace(UNSAFE, (it) => ('\n\t'.includes(it) ? it : escapeCharacter(it)));
}

function bytesTo({ file, isJson }: Route): WriteBytes {
  if (!file.isTTY) return (bytes) => file.write(bytes);
  return (bytes) => file.write(forScreen(new TextDecoder().decode(bytes), isJson));
}

function writeOf({ file, omissions }: Route, writer: FileWriter): WriteNode {
  // What others can see as it grows gets each line at once, in order with the diagnostics.
  const write: WriteNode = (node, context) => writer.add(node, context) ?? (file.isAtomic ? undefined : writer.flush());
  return tellingOmissions(omissions, write);
}

export class RecordWriter {
  readonly #writers: FileWriter[] = [];
  readonly #byType = new Map<string, WriteNode>();

  constructor(routes: readonly Route[]) {
    for (const route of routes) {
      const writer = new FileWriter(route.encoding, bytesTo(route), route.file.isBegun);
      this.#writers.push(writer);
      const write = writeOf(route, writer);
      for (const type of route.types) this.#byType.set(type, write);
    }
  }

  readonly node: WriteNode = (node, context) => this.#byType.get(node.type)?.(node, context);

  /** For records that were encoded elsewhere. */
  readonly piece = ({ table, piece }: PieceStep): unknown => this.#writers[table].join(piece);

  async finish(): Promise<void> {
    for (const writer of this.#writers) await writer.finish();
  }
}
