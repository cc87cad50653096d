/** The JSON numbers whose digits matter: those that a double rounds, and those that a field takes as written. */
import type { ByteBuffer } from '../../../input/byte-buffer.js';
import type { Keys } from '../../../model/pointer.js';
import { isRounded } from '../../../model/precision.js';
import type { Binding } from '../../binding.js';
import { NUMBER_TEXT } from '../../token.js';
import type { JsonTape } from '../json-tape.js';
import { JsonSpots } from './json-spots.js';

export class Digits {
  private readonly buffer: ByteBuffer;
  private readonly binding: Binding;

  constructor(buffer: ByteBuffer, binding: Binding) {
    this.buffer = buffer;
    this.binding = binding;
  }

  /** The tape does not have the text of a `NUMBER`, so that comes from the input. */
  written(tape: JsonTape, token: number): string {
    if (tape.kindOf(token) === NUMBER_TEXT) return tape.textOf(token);
    const { start, end } = new JsonSpots(this.buffer, tape).spotOf(token);
    return tape.bytesIn(this.buffer).text(start, end);
  }

  /** For a `NUMBER_TEXT`. No `NUMBER` has more digits than a double gives back. */
  areRounded(tape: JsonTape, token: number, read: unknown): read is number {
    return typeof read === 'number' && isRounded(tape.textOf(token), read) && this.binding.mayMention('model/rounded');
  }

  /** For the part being bound, or a part `inside` that. */
  mentionRounded(tape: JsonTape, token: number, read: number, inside?: Keys): void {
    if (!this.binding.shouldMention('model/rounded', inside)) return;
    const written = tape.textOf(token);
    const spot = new JsonSpots(this.buffer, tape).spotOf(token);
    this.binding.report('model/rounded', { written, read }, spot, written, inside);
  }
}
