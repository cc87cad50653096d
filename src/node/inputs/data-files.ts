/** Which files of a folder or an archive are read, and what is said of the others. */
import { fault, type Fault } from '../../diagnostics/fault.js';
import { PACKED_ENDING } from '../../input/containers.js';

const XML = 'xml|atom|rss|rdf|gml|gpx|kml|osm|tcx|xbrl|xlf|xliff';
const JSON_KIN = 'json|ndjson|jsonl|ldjson|jsonc|jsonld|geojson|geojsonl|geojsons|topojson|har';
const DATA_ENDING = new RegExp(String.raw`\.(?:${XML}|${JSON_KIN})$`, 'i');
const HIDDEN = /(?:^|\/)(?:\.(?!\.?(?:\/|$))|__MACOSX(?:\/|$))/;

const MOST_NAMED = 10;

/** `path` is relative to the folder or the archive, here and below. */
export function isHidden(path: string): boolean {
  return HIDDEN.test(path);
}

export function isDataFile(path: string): boolean {
  return DATA_ENDING.test(path.replace(PACKED_ENDING, '')) && !isHidden(path);
}

/** Is shown the files of one folder or archive, and keeps count. */
export class Sieve {
  #passedOver = 0;
  readonly #visible: string[] = [];
  readonly #hidden: string[] = [];

  takes(path: string, isFile: boolean): boolean {
    const takes = isFile && isDataFile(path);
    if (!takes) this.#passOver(path);
    return takes;
  }

  /** Undefined if nothing was passed over. */
  remark(): Fault | undefined {
    const names = [...this.#visible, ...this.#hidden].slice(0, MOST_NAMED);
    return names.length > 0 ? fault('input/passed-over', { names, count: this.#passedOver }, 0, 0) : undefined;
  }

  #passOver(path: string): void {
    const names = isHidden(path) ? this.#hidden : this.#visible;
    if (names.length < MOST_NAMED) names.push(path);
    this.#passedOver++;
  }
}

/** `what` is `folder`, `zip archive` or the like. */
export function noDataFile(what: string): Fault {
  const advice = 'a data file ends in .xml, .json, .ndjson, .jsonl or the like; give any other file by itself';
  return fault('input/unknown-format', { found: `a ${what} with no data file`, advice }, 0, 0);
}
