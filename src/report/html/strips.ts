/** For each file a strip from its start to its end, with a bar wherever there are faults. */
import { counted, grouped } from '../phrases.js';
import { faultsIn, type FileTally, merge, NO_FAULTS, type Stretch } from './file-tally.js';
import { fileName, joined, type Markup, markup, type Part, within } from './markup.js';

/** In bytes. It holds 80 strips that are full of bars, or 500 with a few. */
const ROOM_FOR_STRIPS = 300_000;
const MOST_CLEAN_NAMES = 20;
/** Of the drawing, which is stretched to the width of the page. */
const [WIDTH, HEIGHT] = [1000, 40];
const LOWEST_BAR = 7;
const [NARROWEST_BAR, WIDEST_BAR] = [3, 12];

/** Faults are a cluster if there are so many, and this share of them lies in this share of the file. */
const CLUSTER = { least: 10, faults: 0.75, file: 0.3 };

function lineRange({ firstLine, lastLine }: Stretch): string {
  return firstLine === lastLine ? `on line ${firstLine}` : `from line ${firstLine} to ${lastLine}`;
}

/** The shortest part of the file that holds most of its faults, if they are not spread out. */
function clusterOf({ stretches, stretchLength, length, whole }: FileTally): Stretch | undefined {
  if (faultsIn(whole) < CLUSTER.least) return undefined;
  let best: Stretch | undefined;
  let shortest = (CLUSTER.file * length) / stretchLength;
  for (const start of stretches.keys()) {
    let part = NO_FAULTS;
    for (let count = 1; count <= shortest; count++) {
      part = merge(part, stretches.get(start + count - 1) ?? NO_FAULTS);
      if (faultsIn(part) >= CLUSTER.faults * faultsIn(whole)) [best, shortest] = [part, count - 1];
    }
  }
  return best;
}

function whereabouts(file: FileTally): string {
  const [cluster, all] = [clusterOf(file), lineRange(file.whole)];
  // Faults that lie close together from first to last are told well enough by those two.
  const span = ({ firstLine, lastLine }: Stretch): number => lastLine - firstLine;
  return cluster && 2 * span(cluster) < span(file.whole) ? `${all}, mostly ${lineRange(cluster)}` : all;
}

/** One outline of all the bars. A bar of errors stands in front of one of all the faults in that stretch. */
function bars(file: FileTally, share: (stretch: Stretch) => number): string {
  const step = (WIDTH * file.stretchLength) / file.length;
  const width = Math.min(Math.max(NARROWEST_BAR, Math.round(step * 0.8)), WIDEST_BAR);
  const most = Math.max(...Array.from(file.stretches.values(), faultsIn));
  const outlines = Array.from(file.stretches, ([index, stretch]) => {
    const whole = LOWEST_BAR + ((HEIGHT - LOWEST_BAR) * faultsIn(stretch)) / most;
    const height = Math.ceil((whole * share(stretch)) / faultsIn(stretch));
    const left = Math.min(index * step, WIDTH - NARROWEST_BAR).toFixed(1);
    return height === 0 ? '' : `M${left} ${HEIGHT}v-${Math.max(height, 3)}h${width}V${HEIGHT}z`;
  });
  return outlines.join('');
}

function caption({ name }: FileTally, description: string): Markup {
  return markup`<figcaption><b>${fileName(name)}</b> <span>${description}</span></figcaption>`;
}

function strip(file: FileTally): Markup {
  if (file.fatal && file.readLength <= 1) return markup`<figure>${caption(file, 'could not be read')}</figure>\n`;
  file.fit();
  const { errors, warnings } = file.whole;
  const counts = [errors > 0 && counted(errors, 'error'), warnings > 0 && counted(warnings, 'warning')];
  const description = `${counts.filter(Boolean).join(' and ')} ${whereabouts(file)}`;
  const read = Math.round((WIDTH * file.readLength) / file.length);
  const end = read < WIDTH ? 'the grey part was not read' : file.fatal ? 'reading stopped here' : 'end';
  return markup`<figure>
    ${caption(file, description)}
    <svg viewBox="0 0 ${WIDTH} ${HEIGHT}" preserveAspectRatio="none" role="img" aria-label="${description}">
    ${read < WIDTH && markup`<rect class="unread" x="${read}" width="${WIDTH - read}" height="${HEIGHT}"/>`}
    ${warnings > 0 && markup`<path class="warning" d="${bars(file, faultsIn)}"/>`}
    ${errors > 0 && markup`<path class="error" d="${bars(file, (stretch) => stretch.errors)}"/>`}
    </svg>
    <p class="axis"><span>start</span> <span>${end}</span></p>
    </figure>\n`;
}

function cleanFiles(files: readonly FileTally[]): Markup {
  const names = files.slice(0, MOST_CLEAN_NAMES).map(({ name }) => fileName(name));
  const others = files.length - names.length;
  return markup`<p class="ok clean"><b>No faults in</b> ${joined(names, ', ')}${others > 0 && ` and ${counted(others, 'other file')}`}</p>`;
}

/** `isListWhole` is whether every fault was delivered, without which no file can be called clean. */
export function stripSection(files: readonly FileTally[], isListWhole: boolean): Part {
  const faulty = files
    .map((file) => ({ file, faults: faultsIn(file.whole) }))
    .filter(({ faults }) => faults > 0)
    .sort((a, b) => b.faults - a.faults);
  const clean = isListWhole && files.length > 1 ? files.filter(({ stretches }) => stretches.size === 0) : [];
  if (faulty.length === 0) return clean.length > 0 && markup`<section>${cleanFiles(clean)}</section>\n`;
  const strips = within(ROOM_FOR_STRIPS, faulty, ({ file }) => strip(file));
  const rest = faulty.slice(strips.length);
  const restFaults = rest.reduce((sum, { faults }) => sum + faults, 0);
  return markup`<section>
    <h2>Where the faults lie</h2>
    <p class="legend">Each strip is one file, on a scale of its own. The taller a bar, the more
    <span class="error">errors</span> and <span class="warning">warnings</span> lie there.</p>
    ${strips}
    ${rest.length > 0 && markup`<p class="rest">And ${grouped(restFaults)} more in ${counted(rest.length, 'other file')}, for which this page has no room.</p>`}
    ${clean.length > 0 && cleanFiles(clean)}
    </section>\n`;
}
