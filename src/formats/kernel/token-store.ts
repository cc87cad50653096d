/** Keeps the tokens of a read's scans until their records have been delivered, as any read's next scan overwrites them. */

/** The room that no read is using. Making new room for each scan would cost a tenth of a read. */
let spare: Int32Array | undefined;

export class TokenStore {
  private room: Int32Array | undefined = undefined;
  private used = 0;

  /** Gives a copy. */
  keep(tokens: Int32Array): Int32Array {
    let { room } = this;
    if (!room || this.used + tokens.length > room.length) {
      room = this.room = spare && spare.length >= tokens.length ? spare : new Int32Array(2 * tokens.length);
      if (room === spare) spare = undefined;
      this.used = 0;
    }
    room.set(tokens, this.used);
    return room.subarray(this.used, (this.used += tokens.length));
  }

  /** For when none of the copies will be looked at again. */
  release(): void {
    if (this.room && this.room.length >= (spare?.length ?? 0)) spare = this.room;
    this.room = undefined;
  }
}
