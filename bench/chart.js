/** `node bench/chart.js < results.md > docs/speed.svg`: draws the README's chart from the benchmark's output. */
import { readFileSync } from 'node:fs';

const PAIRS = [
  { title: 'XML', set: 'feed.xml', ours: 'read', theirs: 'sax', peer: 'sax and glue' },
  { title: 'XML with zod', set: 'feed.xml', ours: 'read+zod', theirs: 'sax+zod', peer: 'sax, glue and zod' },
  { title: 'JSON', set: 'feed.json', ours: 'read', theirs: 'JSON.parse', peer: 'JSON.parse' },
  { title: 'NDJSON', set: 'feed.ndjson', ours: 'read', theirs: 'readline', peer: 'readline and JSON.parse' },
];
const [WIDTH, LEFT, LONGEST, BAR, PAIR] = [610, 110, 360, 15, 42];
// Both can be read on a white page and on a dark one.
const [OURS, GREY] = ['#2f81f7', '#7d8590'];

/** MB/s by data set and runner, from the table of runners. */
function speedsIn(output) {
  const speeds = new Map();
  let set;
  for (const line of output.slice(output.indexOf('## Runners')).split('\n')) {
    const [, data, runner, speed] = line.split('|').map((cell) => cell.trim());
    if (data) set = data.split(',')[0];
    if (Number(speed) > 0) speeds.set(`${runner} on ${set}`, Number(speed));
  }
  return (runner, data) => {
    const job = `${runner} on ${data}`;
    if (!speeds.has(job)) throw new Error(`the output has no figure for ${job}`);
    return speeds.get(job);
  };
}

const speedOf = speedsIn(readFileSync(0, 'utf8'));
const fastest = Math.max(...PAIRS.flatMap(({ set, ours, theirs }) => [speedOf(ours, set), speedOf(theirs, set)]));

function bar(top, speed, name, colour) {
  const length = Math.round((LONGEST * speed) / fastest);
  return [
    `<rect x="${LEFT}" y="${top}" width="${length}" height="${BAR}" rx="2" fill="${colour}"/>`,
    `<text x="${LEFT + length + 6}" y="${top + BAR - 3}" fill="${colour}">${speed} MB/s, ${name}</text>`,
  ];
}

const shapes = PAIRS.flatMap(({ title, set, ours, theirs, peer }, index) => [
  `<text y="${index * PAIR + BAR + 5}" fill="${GREY}" font-weight="bold">${title}</text>`,
  ...bar(index * PAIR, speedOf(ours, set), 'millrace', OURS),
  ...bar(index * PAIR + BAR + 2, speedOf(theirs, set), peer, GREY),
]);
const size = `width="${WIDTH}" height="${PAIRS.length * PAIR - 8}"`;
console.log(`<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="13">`);
console.log(`${shapes.map((shape) => `  ${shape}\n`).join('')}</svg>`);
