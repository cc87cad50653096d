/** An object or array that is too long for one scan. The tapes of its windows are joined as they come. */
import { depthOf } from '../../cursor.js';
import type { FormatSetup } from '../../format.js';
import type { KernelClient } from '../../kernel/kernel.js';
import { Window } from '../../kernel/window.js';
import type { TapeWriter } from '../../tape-writer.js';
import { after, isWhole, kindOf } from '../../tape.js';
import { CLOSE, NAME_SHIFT, OPEN, SPAN, TOKEN } from '../../token.js';
import type { KeyTable } from '../json-tape.js';
import type { ReadValue } from '../tokens/careful-lane.js';
import type { Bracket } from '../tokens/lexer.js';
import { A_VALUE, FIRST_MEMBER, NEXT_MEMBER } from './expectations.js';
import { keyClient, packBrackets, roomFor, type JsonKernel } from './json-kernel.js';

/** A container that was open at the end of a window. */
interface Part {
  readonly bracket: Bracket;
  readonly token: number;
  /** The numbers of its keys. The kernel compares only those of one scan. */
  readonly keys: Set<number>;
}

export class LongValue {
  readonly start: number;
  private readonly setup: FormatSetup;
  private readonly kernel: JsonKernel;
  private readonly keys: KeyTable;
  private readonly client: KernelClient;
  private readonly writer: TapeWriter;
  private readonly window: Window;
  private readonly parts: Part[] = [];
  private position: number;
  private expecting = A_VALUE;

  constructor(setup: FormatSetup, kernel: JsonKernel, keys: KeyTable, writer: TapeWriter, start: number) {
    this.start = this.position = start;
    this.setup = setup;
    this.kernel = kernel;
    this.keys = keys;
    this.client = keyClient(keys);
    this.writer = writer;
    this.window = new Window(setup.buffer);
    writer.begin(start);
  }

  /** At a doubt, the careful lane must read all of the value. */
  read(stop: number, isFinal: boolean): ReadValue | 'more-bytes' | 'careful-lane' {
    const { kernel, window, parts, start } = this;
    const { buffer, limits, cursor } = this.setup;
    for (;;) {
      const { position, expecting } = this;
      window.open(position, stop);
      const brackets = packBrackets(parts.map(({ bracket }) => bracket));
      const room = roomFor(limits, depthOf(cursor) + parts.length);
      const status = kernel.scan(this.client, buffer, position, window.end, ({ scan }) =>
        scan(window.end - position, expecting, ...brackets, room),
      );
      if (!this.join(kernel.tokens)) return 'careful-lane';
      const end = (this.position = kernel.reached);
      if (parts.length === 0 && end > start)
        return { start, end, faults: [], tape: this.writer.finish(this.keys.byNumber) };
      const next = window.close(status, end, isFinal);
      if (next !== 'fast-lane') return next;
    }
  }

  /** Tells whether no key was there already. */
  private join(tokens: Int32Array): boolean {
    const { kernel, writer, parts } = this;
    const base = writer.length;
    const source = { tokens, names: this.keys.byNumber, origin: kernel.start };
    writer.copy(source, 0, tokens.length, kernel.text(0, kernel.textLength), 0);
    for (let token = 0; token < tokens.length; token = isWhole(tokens, token) ? after(tokens, token) : token + TOKEN) {
      const kind = kindOf(tokens, token);
      const part = kind === CLOSE ? parts.pop() : parts.at(-1);
      if (part && kind === CLOSE) {
        writer.set(part.token, SPAN, base + token - part.token);
      } else if (part?.bracket === '{') {
        if (part.keys.size === part.keys.add(tokens[token] >> NAME_SHIFT).size) return false;
      }
      this.expecting = isWhole(tokens, token) ? NEXT_MEMBER : FIRST_MEMBER;
      if (!isWhole(tokens, token))
        parts.push({ bracket: kind === OPEN ? '{' : '[', token: base + token, keys: new Set() });
    }
    return true;
  }
}
