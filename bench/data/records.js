/** Seeded, endless sequences of records. */

const WORDS = (
  'steel kettle garden lamp cotton travel compact wireless classic oak table with for and the of a in light ' +
  'durable handle water resistant family pack kitchen glass storage winter outdoor cable battery includes two ' +
  'years warranty easy to clean made from recycled material soft grey blue large small portable set'
).split(' ');

// Words that need escaping or are not ASCII. Real feeds have a few, and they decide how strings are stored.
const AWKWARD_WORDS = ['crème', 'größe', 'R&D', '15"', '<5kg', '東京', '€20', 'naïve'];
const AWKWARD_SHARE = 0.02;

/** A linear congruential generator, which is random enough for test data. */
function createRandom(seed) {
  let state = seed;
  const fraction = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const between = (low, high) => low + Math.floor(fraction() * (high - low + 1));
  const pick = (items) => items[between(0, items.length - 1)];
  const list = (low, high, make) => Array.from({ length: between(low, high) }, make);
  const word = () => pick(fraction() < AWKWARD_SHARE ? AWKWARD_WORDS : WORDS);
  return { between, pick, list, word, words: (low, high) => list(low, high, word).join(' ') };
}

function* sequence(seed, make) {
  const random = createRandom(seed);
  for (let index = 0; ; index++) yield make(random, String(index).padStart(7, '0'));
}

/** Short records with many small fields. */
export function products() {
  return sequence(1, (random, id) => ({
    id,
    currency: random.pick(['EUR', 'USD', 'GBP']),
    name: random.words(4, 6),
    price: random.between(100, 99999) / 100,
    stock: random.between(0, 500),
    available: random.pick([true, true, false]),
    tags: random.list(1, 4, random.word),
    size: { width: random.between(1, 200), height: random.between(1, 200) },
    description: random.words(8, 24),
  }));
}

/** Records with a few fields of their own, and up to nine small records inside. */
export function orders() {
  return sequence(4, (random, id) => ({
    id,
    currency: random.pick(['EUR', 'USD', 'GBP']),
    customer: random.words(2, 3),
    lines: random.list(1, 9, () => ({
      sku: `A-${random.between(10000, 99999)}`,
      name: random.words(4, 6),
      quantity: random.between(1, 20),
      price: random.between(100, 99999) / 100,
    })),
    note: random.words(0, 12),
  }));
}

/** Records of some 8 kB, nearly all of it text. */
export function articles() {
  return sequence(2, (random, id) => ({
    id,
    title: random.words(4, 9),
    body: random.list(5, 20, () => random.words(40, 160)).join('\n'),
  }));
}

/** Records that nest 20 to 60 levels deep. */
export function trees() {
  const branch = (random, depth) => ({ label: random.word(), ...(depth > 1 && { branch: branch(random, depth - 1) }) });
  return sequence(3, (random, id) => ({ id, branch: branch(random, random.between(20, 60)) }));
}
