import type { Progress } from '../events.js';
import { escapeLine } from '../report/escape.js';
import type { Sink } from '../report/sink.js';
import { keepEnd, widthOf } from '../report/cell-width.js';
import { counted } from '../report/phrases.js';

/** In milliseconds. A quick read shows no bar at all. */
const FIRST_DRAW = 500;
const REDRAW = 100;
const ERASE_LINE = '\r\x1b[K';
const LEAST_BAR = 5;

function size(bytes: number): string {
  const units = ['KiB', 'MiB', 'GiB', 'TiB'];
  let amount = bytes / 1024;
  for (; amount >= 999.95 && units.length > 1; units.shift()) amount /= 1024;
  return `${amount.toFixed(1)} ${units[0]}`;
}

function duration(seconds: number): string {
  const whole = Math.ceil(seconds);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const padded = (part: number): string => String(part).padStart(2, '0');
  return `${hours > 0 ? `${hours}:${padded(minutes)}` : minutes}:${padded(whole % 60)}`;
}

function line(name: string, { bytes, totalBytes, nodes }: Progress, seconds: number, cells: number): string {
  const label = keepEnd(escapeLine(name), Math.floor(cells / 3));
  const rate = `${size(bytes / seconds)}/s`.padStart(11);
  // A file that grows while it is read has no known end.
  if (!totalBytes || bytes === 0 || bytes > totalBytes) {
    return keepEnd(`${label}  ${size(bytes)}  ${counted(nodes, 'record')} ${rate}`, cells);
  }
  const done = bytes / totalBytes;
  const left = duration(seconds / done - seconds).padStart(5);
  const figures = `${String(Math.floor(done * 100)).padStart(3)}% ${rate} ${left} left`;
  const room = cells - widthOf(`${label} [] ${figures}`);
  if (room < LEAST_BAR) return keepEnd(figures, cells);
  return `${label} [${'='.repeat(Math.floor(done * room)).padEnd(room)}] ${figures}`;
}

/** One line on a terminal that shows how far a read is. Whoever else writes there clears it first. */
export class ProgressBar {
  readonly #terminal: Sink;
  readonly #now: () => number;
  #name = '';
  #startedAt = 0;
  #dueAt = 0;
  #isDrawn = false;

  /** `now` gives the time in milliseconds. */
  constructor(terminal: Sink, now: () => number = () => performance.now()) {
    this.#terminal = terminal;
    this.#now = now;
  }

  start(name: string): void {
    this.#name = name;
    this.#startedAt = this.#now();
    this.#dueAt = this.#startedAt + FIRST_DRAW;
    this.clear();
  }

  update(progress: Progress): void {
    const now = this.#now();
    if (now < this.#dueAt) return;
    this.#dueAt = now + REDRAW;
    this.#isDrawn = true;
    // A line that wraps can no longer be erased, and the terminal adds ^C to it on an interrupt.
    const cells = (this.#terminal.columns || 80) - '^C '.length;
    this.#terminal.write(ERASE_LINE + line(this.#name, progress, (now - this.#startedAt) / 1000, cells));
  }

  clear(): void {
    if (this.#isDrawn) this.#terminal.write(ERASE_LINE);
    this.#isDrawn = false;
  }
}
