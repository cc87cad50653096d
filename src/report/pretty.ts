import type { Diagnostic, Severity, Summary } from '../events.js';
import { painter, wantsColor } from './color.js';
import { type Canvas, frame } from './frame.js';
import { closingReporter, type Composer, type Reporter, type ReporterOptions } from './reporter.js';
import type { Sink } from './sink.js';
import { table } from './count-table.js';
import { type Group, DiagnosticGroups, total } from './diagnostic-groups.js';
import { counted, grouped } from './phrases.js';

const LEAST_WIDTH = 40;

/** The options of `pretty`. */
export interface PrettyOptions extends ReporterOptions {
  /** By default it follows `FORCE_COLOR`, `NO_COLOR`, and whether the sink is a terminal. */
  readonly color?: boolean;
  /** In cells, 40 at least. By default the terminal's width. With neither, excerpts take 100 and nothing wraps. */
  readonly width?: number;
  /** How many diagnostics of one code at one path get a frame. The rest are counted. 2 by default. */
  readonly maxRepeats?: number;
  /** After this many frames, only a fatal fault or the first of a code gets one. 10 by default. */
  readonly maxFrames?: number;
}

class PrettyComposer implements Composer {
  readonly #canvas: Canvas;
  readonly #options: PrettyOptions;
  readonly #groups = new DiagnosticGroups();
  readonly #framedCodes = new Set<string>();
  #frames = 0;
  /** Unknown until a read ends, which after a fatal fault it never does. */
  #records?: { nodes: number; rejected: number };

  constructor(canvas: Canvas, options: PrettyOptions) {
    this.#canvas = canvas;
    this.#options = options;
  }

  add(diagnostic: Diagnostic): string {
    // These are no faults, and come only to one who asked for them.
    if (diagnostic.severity === 'verbose') return frame(diagnostic, this.#canvas);
    const group = this.#groups.add(diagnostic);
    if (!this.#deservesFrame(group)) return '';
    this.#frames++;
    this.#framedCodes.add(group.code);
    return frame(diagnostic, this.#canvas);
  }

  count(summary: Summary): void {
    const { nodes = 0, rejected = 0 } = this.#records ?? {};
    this.#records = { nodes: nodes + summary.nodes, rejected: rejected + summary.rejected };
  }

  ending(): string {
    const groups = this.#groups.groups();
    if (groups.length === 0 && !this.#records?.rejected) return '';
    const lines = total(groups) > 1 ? [...table(groups, this.#canvas), ''] : [];
    return `${[...lines, this.#canvas.paint('strong', this.#totals(groups))].join('\n')}\n`;
  }

  #deservesFrame({ severity, code, count }: Group): boolean {
    const { maxRepeats = 2, maxFrames = 10 } = this.#options;
    if (severity === 'fatal') return true;
    return count <= maxRepeats && (this.#frames < maxFrames || !this.#framedCodes.has(code));
  }

  /** `998 records read, 2 rejected; 5 errors, 1 warning (2 not shown)` */
  #totals(groups: readonly Group[]): string {
    const records = this.#records;
    const hidden = total(groups) - this.#frames;
    const parts = [
      records && `${counted(records.nodes, 'record')} read, ${grouped(records.rejected)} rejected`,
      bySeverity(groups),
    ];
    return parts.filter(Boolean).join('; ') + (hidden > 0 ? ` (${grouped(hidden)} not shown)` : '');
  }
}

const NOUNS: readonly [Severity, string][] = [
  ['fatal', 'fatal fault'],
  ['error', 'error'],
  ['warning', 'warning'],
  ['info', 'note'],
];

function bySeverity(groups: readonly Group[]): string {
  return NOUNS.flatMap(([severity, noun]) => {
    const count = total(groups.filter((group) => group.severity === severity));
    return count > 0 ? [counted(count, noun)] : [];
  }).join(', ');
}

/**
 * Writes for a person: a frame for each of the first diagnostics, and at the close a table that counts them all.
 * For a clean input it writes nothing.
 */
export function pretty(sink: Sink, options: PrettyOptions = {}): Reporter {
  const canvas: Canvas = {
    paint: painter(options.color ?? wantsColor(sink)),
    // A terminal that does not know its size says 0.
    width: Math.max(LEAST_WIDTH, options.width ?? (sink.columns || 100)),
    wraps: Boolean(options.width ?? sink.columns),
  };
  return closingReporter(sink, () => new PrettyComposer(canvas, options), options);
}
