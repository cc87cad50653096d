/** The results, as Markdown. */
import { FAILED, fixed, MEBIBYTE, table, verdict } from '../markdown.js';
import { RUNNERS } from '../runners/index.js';

function median(job, figure) {
  const sorted = job.results.map((result) => result[figure]).sort((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

const speed = (job, seconds = median(job, 'seconds')) => job.data.bytes / 1e6 / seconds;
const peak = (job) => fixed(median(job, 'peak') / MEBIBYTE);
const milliseconds = (job) => fixed(median(job, 'seconds') * 1000);

function speedPair(subject, peer) {
  if (RUNNERS[subject.runner].isBrief) return `${milliseconds(subject)} / ${milliseconds(peer)} ms`;
  return `${fixed(speed(subject))} / ${fixed(speed(peer))}`;
}

function target({ atLeast, atMost }) {
  if (atLeast) return `≥ ${atLeast}`;
  return atMost ? `≤ ${atMost}` : '';
}

function figures({ row, subject, peers }) {
  if ([subject, ...peers].some((job) => job.error)) return ['-', target(row), FAILED, '-', '-'];
  const [peer] = peers.toSorted((a, b) => speed(b) - speed(a));
  const ratio = row.cost ? median(subject, row.cost) / median(peer, row.cost) : speed(subject) / speed(peer);
  const met = row.atLeast ? ratio >= row.atLeast : ratio <= row.atMost;
  return [
    fixed(ratio, 2),
    target(row),
    target(row) && verdict(met),
    `${speedPair(subject, peer)}${peers.length > 1 ? ` (${peer.runner})` : ''}`,
    `${peak(subject)} / ${peak(peer)}`,
  ];
}

export function comparisonTable(comparisons) {
  const rows = comparisons.map((comparison, index) => [
    comparison.row === comparisons[index - 1]?.row ? '' : comparison.row.title,
    comparison.subject.set,
    ...figures(comparison),
  ]);
  return table(['comparison', 'data', 'ratio', 'target', '', 'MB/s', 'peak MiB'], rows);
}

function jobFigures(job) {
  if (job.error) return [FAILED, '-', '-'];
  const speeds = job.results.map(({ seconds }) => speed(job, seconds));
  return [fixed(speed(job)), `${fixed(Math.min(...speeds))} to ${fixed(Math.max(...speeds))}`, peak(job)];
}

export function jobTable(all) {
  const jobs = all.filter(({ runner }) => !RUNNERS[runner].isBrief);
  const describe = ({ set, data, expected }) => `${set}, ${fixed(data.bytes / 1e6)} MB, ${expected.count} records`;
  const rows = jobs.map((job, index) => [
    job.set === jobs[index - 1]?.set ? '' : describe(job),
    job.runner,
    ...jobFigures(job),
  ]);
  return table(['data', 'runner', 'MB/s', 'range', 'peak MiB'], rows);
}
