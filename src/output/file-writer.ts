/** The last step of writing: an encoder's pieces become one file. */
import type { Context, Node } from '../events.js';
import type { Encoder, Encoding, Joiner, Piece } from './encoders/encoding.js';

/** Takes the next bytes of a file, which are only lent. A promise that it gives holds the reader back. */
export type WriteBytes = (bytes: Uint8Array) => unknown;

export class FileWriter {
  private readonly encoder: Encoder;
  private readonly joiner: Joiner;
  private readonly write: WriteBytes;
  private hasHead: boolean;

  /** With `hasHead`, it adds to a file that was begun before. That file can have no tail. */
  constructor(encoding: Encoding, write: WriteBytes, hasHead = false) {
    this.hasHead = hasHead;
    this.encoder = encoding.encoder();
    this.joiner = encoding.joiner();
    this.write = write;
  }

  add(node: Node, context: Context): unknown {
    this.encoder.add(node, context);
    return this.encoder.isFull() ? this.join(this.encoder.take()) : undefined;
  }

  /** Passes on the records that wait, where a reader can use them before the file ends. */
  flush(): unknown {
    return this.joiner.tail ? undefined : this.join(this.encoder.take());
  }

  /** Writes the rest. A file with no records still has its columns. */
  finish(): unknown {
    const last = this.join(this.encoder.take()) ?? this.writeHead();
    return this.joiner.tail ? both(last, this.write(this.joiner.tail())) : last;
  }

  /** Adds a piece, which may come from another encoder. */
  join(piece: Piece | undefined): unknown {
    if (!piece) return undefined;
    this.joiner.place?.(piece);
    return both(this.writeHead(), this.write(piece.bytes));
  }

  private writeHead(): unknown {
    if (this.hasHead) return undefined;
    this.hasHead = true;
    return this.joiner.head.length > 0 ? this.write(this.joiner.head) : undefined;
  }
}

/** What to wait for after two writes. The failure of neither may go unheard. */
function both(first: unknown, second: unknown): unknown {
  return first instanceof Promise ? Promise.all([first, second]) : second;
}
