/** Where the tokens of a JSON record were written, for blaming them. */
import type { ByteBuffer } from '../../../input/byte-buffer.js';
import type { Spot, SpotTree } from '../../spots.js';
import { after, isOpener } from '../../tape.js';
import { CLOSE, END, SPAN, TOKEN } from '../../token.js';
import { isReplaced, type JsonTape } from '../json-tape.js';
import { Spans } from '../spans.js';

export class JsonSpots {
  private readonly tape: JsonTape;
  private readonly spans: Spans;

  constructor(buffer: ByteBuffer, tape: JsonTape) {
    this.tape = tape;
    this.spans = new Spans(tape.bytesIn(buffer));
  }

  spotOf(token: number): Spot {
    const { tape, spans } = this;
    const { tokens } = tape;
    const position = tape.positionOf(token);
    const first = { start: position, end: spans.tokenEnd(position) };
    const hasKey = tape.numberOf(token) > 0;
    const { start, end: scalarEnd } = hasKey ? spans.valueAfterKey(position) : first;
    const end = isOpener(tape.kindOf(token)) ? tape.origin + tokens[token + tokens[token + SPAN] + END] : scalarEnd;
    // The record's own key lies outside it.
    return { start, end, name: hasKey && token !== tape.root ? first : { start, end } };
  }

  /** Notes the spots that are wanted in a value. */
  note(root: number, wantedInRoot: SpotTree): void {
    const { tape } = this;
    const found: [number, SpotTree][] = [[root, wantedInRoot]];
    for (const [token, wanted] of found) {
      wanted.spot = this.spotOf(token);
      if (!wanted.hasChildren || !isOpener(tape.kindOf(token))) continue;
      for (let member = token + TOKEN, index = 0; tape.kindOf(member) !== CLOSE; member = after(tape.tokens, member)) {
        const inner = wanted.child(tape.numberOf(member) > 0 ? tape.nameOf(member) : index++);
        if (inner && !isReplaced(tape, member)) found.push([member, inner]);
      }
    }
  }
}
