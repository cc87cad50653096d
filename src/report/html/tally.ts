/** All that the page keeps of the events. It grows with the number of files, and not with that of the faults. */
import type { Diagnostic, Progress, Summary } from '../../events.js';
import { DiagnosticGroups, type Group, OTHER_PATHS } from '../diagnostic-groups.js';
import { fieldOf } from '../field.js';
import { cut } from '../phrases.js';
import { faultsIn, FileTally, merge, NO_FAULTS } from './file-tally.js';
import { KindTally } from './kind-tally.js';

const LONGEST_FIELD = 200;

export interface Totals {
  readonly accepted: number;
  readonly rejected: number;
  /** The fatal ones too. */
  readonly errors: number;
  readonly warnings: number;
  /** Those errors and warnings that were counted, and not delivered. */
  readonly unlisted: number;
  /** Whether a read was stopped, or never ended. */
  readonly isCutShort: boolean;
}

/** The items of a list are one field. */
function generalField(diagnostic: Diagnostic): string {
  return cut(fieldOf(diagnostic).replace(/\[\d+\]/g, '[]'), LONGEST_FIELD);
}

/** Fields of one name in two types are two. */
function subjectOf(diagnostic: Diagnostic): string {
  return diagnostic.path ? `${diagnostic.record?.type ?? ''} ${generalField(diagnostic)}` : '';
}

export class Tally {
  readonly #groups = new DiagnosticGroups(subjectOf);
  readonly #kinds = new Map<Group, KindTally>();
  readonly #files = new Map<string, FileTally>();
  readonly #summed = { accepted: 0, rejected: 0, errors: 0, warnings: 0 };
  #isReading = true;
  #wasStopped = false;

  add(diagnostic: Diagnostic): void {
    if (diagnostic.severity === 'verbose') return;
    // A note may be about a file that was never read.
    if (diagnostic.severity !== 'info') this.#reading(diagnostic.source).add(diagnostic);
    const group = this.#groups.add(diagnostic);
    let kind = this.#kinds.get(group);
    if (!kind) {
      const field = group.path === OTHER_PATHS ? undefined : structuredClone(generalField(diagnostic));
      this.#kinds.set(group, (kind = new KindTally(group, field)));
    }
    kind.add(diagnostic);
  }

  progress(progress: Progress): void {
    this.#reading(progress.source).progress(progress);
  }

  count({ nodes, rejected, counts, stopped }: Summary): void {
    this.#isReading = false;
    this.#wasStopped ||= stopped;
    this.#summed.accepted += nodes;
    this.#summed.rejected += rejected;
    this.#summed.errors += counts.error + counts.fatal;
    this.#summed.warnings += counts.warning;
  }

  /** The most serious first, and then the most frequent. */
  kinds(): KindTally[] {
    return this.#groups.groups().flatMap((group) => this.#kinds.get(group) ?? []);
  }

  /** In the order that they were read. */
  files(): FileTally[] {
    return [...this.#files.values()];
  }

  /** A summary counts what `level` holds back, and a read that fails has no summary. So the greater count is right. */
  totals(): Totals {
    const listed = this.files().reduce((sum, file) => merge(sum, file.whole), NO_FAULTS);
    const errors = Math.max(listed.errors, this.#summed.errors);
    const warnings = Math.max(listed.warnings, this.#summed.warnings);
    const unlisted = errors + warnings - faultsIn(listed);
    return { ...this.#summed, errors, warnings, unlisted, isCutShort: this.#isReading || this.#wasStopped };
  }

  /** Notes that the file is being read, and gives its tally. */
  #reading(name: string): FileTally {
    this.#isReading = true;
    const file = this.#files.get(name) ?? new FileTally(name);
    this.#files.set(name, file);
    return file;
  }
}
