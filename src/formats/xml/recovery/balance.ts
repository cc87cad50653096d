/** Looks ahead from a record that is too deep, to tell nesting from records that are never closed. */
import { byteSet, type ByteBuffer } from '../../../input/byte-buffer.js';
import type { Pausable } from '../../format.js';
import { passSection, passTag, seek, type View } from '../tokens/sections.js';

const [BANG, SLASH, LESS, QUESTION_MARK] = [33, 47, 60, 63];
const NAME_END = byteSet(' \t\r\n/><');

/** It counts the tags of one name and keeps no stack, so any depth costs no memory. */
export class Balance implements View {
  readonly buffer: ByteBuffer;
  stop: number;
  /** How far it has got. */
  position: number;
  /** How many of the elements of the name that were open at first are not seen to be closed. */
  unclosed: number;

  constructor(buffer: ByteBuffer, start: number, open: number) {
    this.buffer = buffer;
    this.stop = this.position = start;
    this.unclosed = open;
  }

  /** Ends when all are closed, or their parent is. `inner` open elements have the parent's name too. */
  *count(name: string, parent: string, inner: number): Pausable<void> {
    const { buffer } = this;
    const initials = new Set([name, parent].map((text) => new TextEncoder().encode(text)[0]));
    for (let open = this.unclosed, parents = inner; open > 0 && parents >= 0;) {
      const start = (this.position = buffer.find(LESS, this.position, this.stop));
      if (start + 2 >= this.stop) {
        yield;
        continue;
      }
      const second = buffer.byteAt(start + 1);
      const nameStart = second === SLASH ? start + 2 : start + 1;
      this.position = second === BANG || second === QUESTION_MARK ? yield* passSection(this, start) : nameStart;
      if (!initials.has(buffer.byteAt(nameStart))) continue;
      const found = buffer.text(nameStart, yield* seek(this, NAME_END, nameStart));
      this.position = yield* passTag(this, nameStart);
      const change = second === SLASH ? -1 : buffer.byteAt(this.position - 2) === SLASH ? 0 : 1;
      if (found === name) this.unclosed = Math.min(this.unclosed, (open += change));
      else if (found === parent) parents += change;
    }
  }
}
