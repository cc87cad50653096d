import type { Progress } from '../events.js';
import { escapeLine } from './escape.js';
import { isCapableTerminal, type Sink, writerFor } from './sink.js';
import { keepEnd, widthOf } from './cell-width.js';
import { counted } from './phrases.js';

/** In milliseconds. A quick read shows no bar at all. */
const FIRST_DRAW = 500;
const REDRAW = 100;
const ERASE_LINE = '\r\x1b[K';
const LEAST_BAR = 5;

/** A visitor that shows how far a read is. Its methods need no `this`, so it can be spread into one of your own. */
export interface ProgressBar {
  readonly progress: (progress: Progress) => void;
  readonly end: () => void;
  /** Erases the bar. Call it after a read that failed, as no `end` does so then. */
  readonly close: () => void;
  /** For all else that goes to the terminal, such as a report. It erases the bar before it writes. */
  readonly above: Sink;
}

/** A progress event, and when it came, in milliseconds. */
type Moment = Progress & { readonly time: number };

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

/** The rate counts from the source's first event, as a read need not start at the first byte. */
function line(first: Moment, { source, bytes, totalBytes, nodes, time }: Moment, cells: number): string {
  const name = keepEnd(escapeLine(source), Math.floor(cells / 3));
  const speed = time > first.time ? ((bytes - first.bytes) * 1000) / (time - first.time) : 0;
  const rate = speed > 0 ? `${size(speed)}/s`.padStart(11) : '';
  // A file that grows while it is read has no known end.
  if (!totalBytes || speed === 0 || bytes > totalBytes) {
    return keepEnd(`${name}  ${size(bytes)}  ${counted(nodes, 'record')} ${rate}`.trimEnd(), cells);
  }
  const done = bytes / totalBytes;
  const left = duration((totalBytes - bytes) / speed).padStart(5);
  const figures = `${String(Math.floor(done * 100)).padStart(3)}% ${rate} ${left} left`;
  const room = cells - widthOf(`${name} [] ${figures}`);
  if (room < LEAST_BAR) return keepEnd(figures, cells);
  return `${name} [${'='.repeat(Math.floor(done * room)).padEnd(room)}] ${figures}`;
}

/**
 * Draws one line that shows how far a read is, once it has taken half a second. Where the sink is no terminal it draws
 * nothing. It takes no diagnostics, so it hides none.
 */
export function progressBar(terminal: Sink): ProgressBar {
  const canDraw = isCapableTerminal(terminal);
  const write = writerFor(terminal);
  let first: Moment | undefined;
  let lastBytes = 0;
  let dueAt: number | undefined;
  let isDrawn = false;

  function progress(event: Progress): void {
    if (!canDraw) return;
    const now: Moment = { ...event, time: performance.now() };
    if (first?.source !== now.source || now.bytes < lastBytes) first = now;
    lastBytes = now.bytes;
    if (now.time < (dueAt ??= now.time + FIRST_DRAW)) return;
    dueAt = now.time + REDRAW;
    isDrawn = true;
    // A line that wraps can no longer be erased, and the terminal adds ^C to it on an interrupt.
    terminal.write(ERASE_LINE + line(first, now, (terminal.columns || 80) - '^C '.length));
  }

  function erase(): void {
    if (isDrawn) terminal.write(ERASE_LINE);
    isDrawn = false;
  }

  const above: Sink = {
    isTTY: terminal.isTTY,
    columns: terminal.columns,
    write(text) {
      erase();
      return write(text);
    },
  };
  return { progress, end: erase, close: erase, above };
}
