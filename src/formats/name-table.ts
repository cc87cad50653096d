/** Numbers the names of one read, for both lanes. A token holds the number, and a plan is indexed by it. */

import { detach } from '../input/strings.js';

/** Where names are data, every one is new. Past so many the numbers start again. */
const MOST_NAMES = 10_000;
const MOST_UNITS = 2 ** 20;

export class NameTable<Name> {
  /** A tape keeps the list that it was written with. No name has the number 0. */
  byNumber: Name[];
  /** Stands for the present numbers, for those who cache them. */
  generation = {};
  private readonly numbers = new Map<string, number>();
  private readonly create: (written: string, number: number) => Name;
  private units = 0;

  /** What `create` makes must pin no input. */
  constructor(create: (written: string, number: number) => Name) {
    this.create = create;
    this.byNumber = [create('', 0)];
  }

  numberOf(written: string): number {
    let number = this.numbers.get(written);
    if (number === undefined) {
      number = this.byNumber.length;
      this.byNumber.push(this.create(written, number));
      this.numbers.set(detach(written), number);
      this.units += written.length;
    }
    return number;
  }

  /** Only where no tape is being written. */
  renew(): void {
    this.byNumber = [this.byNumber[0]];
    this.generation = {};
    this.numbers.clear();
    this.units = 0;
  }

  /** As `renew`. */
  renewIfFull(): void {
    if (this.byNumber.length > MOST_NAMES || this.units > MOST_UNITS) this.renew();
  }
}
