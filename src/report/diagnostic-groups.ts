import { SEVERITIES } from '../diagnostics/severity.js';
import { shorten } from '../diagnostics/wording.js';
import type { Diagnostic, Severity } from '../events.js';
import { place } from './phrases.js';

/** Where keys are data, paths never repeat. Past this many of one code, further paths share one group. */
const MOST_PATHS = 50;
/** The user's own codes could be data too. */
const MOST_CODES = 100;

export const OTHER_PATHS = '(other paths)';
export const OTHER_CODES = '(other codes)';

/** The diagnostics of one code and severity at one path. */
export interface Group {
  readonly code: string;
  readonly severity: Severity;
  readonly path: string;
  /** `file:line:column` */
  readonly first: string;
  count: number;
}

/** The items of a list count as one path. */
export function generalPath(path = ''): string {
  return shorten(path.replace(/\/\d+(?=\/|$)/g, '/*'));
}

/** Counts diagnostics by code and path, in bounded memory. */
export class DiagnosticGroups {
  readonly #codes = new Map<string, Map<string, Group>>();
  readonly #pathOf: (diagnostic: Diagnostic) => string;

  /** `pathOf` tells the groups of one code apart. */
  constructor(pathOf = (diagnostic: Diagnostic) => generalPath(diagnostic.path)) {
    this.#pathOf = pathOf;
  }

  /** Gives the diagnostic's group, with it counted. */
  add(diagnostic: Diagnostic): Group {
    const { severity } = diagnostic;
    const hasRoom = this.#codes.size < MOST_CODES || this.#codes.has(`${severity} ${diagnostic.code}`);
    const code = hasRoom ? diagnostic.code : OTHER_CODES;
    const paths = this.#pathsOf(`${severity} ${code}`);
    const own = this.#pathOf(diagnostic);
    const path = paths.size < MOST_PATHS || paths.has(own) ? own : OTHER_PATHS;
    let group = paths.get(path);
    if (group === undefined) {
      // The clone has strings of its own, where slices would keep their whole record alive.
      group = structuredClone({ code, severity, path, first: place(diagnostic), count: 0 });
      paths.set(group.path, group);
    }
    group.count++;
    return group;
  }

  /** The most serious first, and then the most frequent. */
  groups(): Group[] {
    const rank = (group: Group): number => SEVERITIES.indexOf(group.severity);
    const groups = [...this.#codes.values()].flatMap((paths) => [...paths.values()]);
    return groups.sort((a, b) => rank(b) - rank(a) || b.count - a.count);
  }

  #pathsOf(key: string): Map<string, Group> {
    const paths = this.#codes.get(key) ?? new Map<string, Group>();
    this.#codes.set(key, paths);
    return paths;
  }
}

export function total(groups: readonly Group[]): number {
  return groups.reduce((sum, group) => sum + group.count, 0);
}
