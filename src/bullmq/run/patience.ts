/** Says soon when Redis or the workers are away, and decides how long to wait for them. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Address } from '../redis/address.js';
import { causeOf, isRefusal } from '../redis/connect.js';
import type { Board } from './board.js';

/** In milliseconds. A first worker that does not come is most likely a mistake, and a later gap most likely a restart. */
const WAIT_AT_FIRST = 10_000;
const WAIT_UNDER_WAY = 300_000;
const TELL_AFTER = 1500;
const LOOK_EVERY = 500;

export interface PatienceOptions {
  /** In milliseconds. */
  readonly wait?: number;
  readonly notice: (message: string) => unknown;
  readonly signal?: AbortSignal;
}

/** The run has stopped, and has not ended: its jobs stay, to be picked up. */
export class GaveUp extends Error {}

/** The time since something went missing. */
class Absence {
  readonly #since = performance.now();
  isTold = false;

  /** Throws once it has lasted for `wait`. */
  bear(problem: string, advice: string, wait: number, notice: PatienceOptions['notice']): void {
    const length = performance.now() - this.#since;
    if (length >= wait) throw new GaveUp(`${problem}; ${advice}`);
    if (length < TELL_AFTER || this.isTold) return;
    this.isTold = true;
    notice(`${problem}; waiting up to ${wait / 1000} s`);
  }
}

export class Patience {
  hasSeenWorker = false;
  readonly #address: Address;
  readonly #options: PatienceOptions;
  #noWorker: Absence | undefined;
  #nextLook = 0;

  constructor(address: Address, options: PatienceOptions) {
    this.#address = address;
    this.#options = options;
  }

  /** Asks Redis until it answers. */
  async ask<Answer>(question: () => Promise<Answer>): Promise<Answer> {
    const { wait = WAIT_UNDER_WAY, notice, signal } = this.#options;
    const { name } = this.#address;
    for (let outage: Absence | undefined; ; await sleep(LOOK_EVERY)) {
      try {
        const answer = await question();
        if (outage?.isTold) notice(`Redis at ${name} is back`);
        return answer;
      } catch (error) {
        if (error instanceof TypeError || error instanceof SyntaxError) throw error;
        if (isRefusal(error)) throw new GaveUp(`Redis at ${name} refuses: ${causeOf(error)}`);
        signal?.throwIfAborted();
        this.#noWorker = undefined;
        (outage ??= new Absence()).bear(`Redis at ${name} does not answer`, 'run this again to go on', wait, notice);
      }
    }
  }

  /** Call it often while there is work. It throws when no worker has been there for too long. */
  async watchWorkers(board: Board): Promise<void> {
    if (performance.now() < this.#nextLook) return;
    const hasWorker = await this.ask(() => board.hasWorker());
    this.#nextLook = performance.now() + LOOK_EVERY;
    this.hasSeenWorker ||= hasWorker;
    if (hasWorker) return void (this.#noWorker = undefined);
    const { wait = this.hasSeenWorker ? WAIT_UNDER_WAY : WAIT_AT_FIRST, notice } = this.#options;
    const problem = `no worker for this model is connected to ${this.#address.name}`;
    (this.#noWorker ??= new Absence()).bear(problem, 'start one with the same model and version', wait, notice);
  }
}
