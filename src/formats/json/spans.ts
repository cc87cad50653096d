/** The tape says where a member starts. Where its parts end is found again in the bytes, which are valid. */
import type { Span } from '../../diagnostics/fault.js';
import type { ByteBuffer } from '../../input/byte-buffer.js';
import { Lexer } from './tokens/lexer.js';

export class Spans {
  private readonly lexer: Lexer;

  constructor(buffer: ByteBuffer) {
    this.lexer = new Lexer(buffer, 0, 0, true);
  }

  /** The end of the key, scalar or bracket at a position. */
  tokenEnd(start: number): number {
    const { lexer } = this;
    lexer.stop = lexer.buffer.end;
    lexer.seek(start);
    lexer.next();
    return lexer.end;
  }

  /** The first token of a member's value. It is good until the next call. */
  valueAfterKey(key: number): Span {
    const { lexer } = this;
    this.tokenEnd(key);
    for (let token = lexer.next(); token === ':' || token === 'comment';) token = lexer.next();
    return lexer;
  }
}
