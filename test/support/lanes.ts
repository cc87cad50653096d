/** Watches which lane a read takes, which its events never show. */
import { ValueReader } from '../../src/formats/json/tokens/careful-lane.js';
import { Structure } from '../../src/formats/json/document/structure.js';
import { Kernel } from '../../src/formats/kernel/kernel.js';
import { XmlDocument } from '../../src/formats/xml/document/document.js';
import { CarefulLane } from '../../src/formats/xml/tokens/careful-lane.js';

/** One of these is called for all that the careful lane reads. */
const WAYS_IN = [
  [CarefulLane.prototype, 'begin'],
  [XmlDocument.prototype, 'text'],
  [XmlDocument.prototype, 'section'],
  [ValueReader.prototype, 'read'],
  [Structure.prototype, 'startsValue'],
];

/** Gives the result of `run`, and how many tokens or records the careful lane was given meanwhile. */
export function countingCarefulTrips(run) {
  let trips = 0;
  const originals = WAYS_IN.map(([owner, method]) => owner[method]);
  for (const [index, [owner, method]] of WAYS_IN.entries()) {
    owner[method] = function (...given) {
      trips++;
      return originals[index].apply(this, given);
    };
  }
  try {
    return { result: run(), trips };
  } finally {
    for (const [index, [owner, method]] of WAYS_IN.entries()) owner[method] = originals[index];
  }
}

/** Gives the result of `run`, and how many bytes the kernels were given meanwhile. */
export function countingScannedBytes(run) {
  let scanned = 0;
  const { scan } = Kernel.prototype;
  Kernel.prototype.scan = function (client, buffer, from, to, call) {
    scanned += to - from;
    return scan.call(this, client, buffer, from, to, call);
  };
  try {
    return { result: run(), scanned };
  } finally {
    Kernel.prototype.scan = scan;
  }
}
