/** Chooses the elements that are records. */
import { type Candidate, hasDataKeys, NO_NAME } from './candidate.js';
import { CROWD } from './measures.js';
import { childrenOf, elementStep, isLeaf, localName, mergeTrees, type PathTree, totalOf } from './path-tree.js';
import { isSection, isValue } from './sections.js';

/** Fewer of one thing are more likely the parts of a record than a list of records. */
const FEW = 10;

export function xmlRecords(top: PathTree): Candidate[] {
  if (hasDataKeys(top)) return recordsIn(top, '', false);
  return childrenOf(top).flatMap((root) => {
    if (isRepeatingRecord(root)) return [elementAt(root, '')];
    return repeatingIn(root).length > 0
      ? recordsIn(root, elementAt(root, '').selector, root.repeats)
      : [onlyRecord(root)];
  });
}

/** Where nothing repeats, the record is the root's only child if that has children, or else the root. */
function onlyRecord(root: PathTree): Candidate {
  const [child, second] = childrenOf(root);
  const whole = elementAt(root, '');
  return child && !second && !isLeaf(child) ? elementAt(child, whole.selector) : whole;
}

/** `isInSection` if the parent repeats, or something around it does. Its values are then outer fields, and no records. */
function recordsIn(parent: PathTree, selector: string, isInSection: boolean): Candidate[] {
  const children = childrenOf(parent);
  if (hasDataKeys(parent)) {
    const any = children.reduce(mergeTrees);
    if (isSection(any)) return recordsIn(any, `${selector}/*`, true);
    return [{ name: NO_NAME, selector: `${selector}/*`, count: totalOf(children) }];
  }
  return children.flatMap((child) => {
    if (isInSection && isValue(child)) return [];
    const element = elementAt(child, selector);
    const isRecord = child.repeats ? isRepeatingRecord(child) : isLoneRecord(child, children);
    return isRecord ? [element] : recordsIn(child, element.selector, isInSection || child.repeats);
  });
}

function isRepeatingRecord(element: PathTree): boolean {
  return element.repeats && !isSection(element);
}

/** The outermost elements inside it that would be records by their number. */
function repeatingIn(parent: PathTree): PathTree[] {
  if (hasDataKeys(parent)) return childrenOf(parent);
  return childrenOf(parent).flatMap((child) => (isRepeatingRecord(child) ? [child] : repeatingIn(child)));
}

/** Whether an element that occurs once is a record, as a feed's only entry is, rather than what holds the records. */
function isLoneRecord(element: PathTree, siblings: readonly PathTree[]): boolean {
  if (isLeaf(element) || hasDataKeys(element) || isSection(element)) return false;
  const inner = repeatingIn(element);
  if (inner.length === 0) return !wrapsOneItem(element);
  const most = Math.max(...inner.map(({ count }) => count)) / element.count;
  const areValues = inner.every(isLeaf) && most < CROWD;
  if (areValues && holdsText(element)) return true;
  if (element.children.size === 1) return false;
  if (siblings.some(({ repeats }) => repeats)) return areValues || most < FEW;
  return siblings.length > 1 && areValues && most < FEW;
}

/** Whether what repeats in it may be the markup of a text. */
function holdsText(element: PathTree): boolean {
  return (element.hasText && !isLeaf(element)) || childrenOf(element).some(holdsText);
}

/** As `entries` does with one `entry`. The next file may have a million. */
function wrapsOneItem(element: PathTree): boolean {
  const [item, second] = childrenOf(element);
  if (second || isLeaf(item)) return false;
  const [outer, inner] = [nameOf(element).toLowerCase(), nameOf(item).toLowerCase()];
  return outer !== inner && outer.startsWith(inner.replace(/y$/, ''));
}

function nameOf(element: PathTree): string {
  const step = elementStep(element);
  return step === '*' ? NO_NAME : localName(step);
}

function elementAt(element: PathTree, parent: string): Candidate {
  return { name: nameOf(element), selector: `${parent}/${elementStep(element)}`, count: element.count };
}

/** The selectors of the elements around the records that have text of their own. */
export function textAround(parent: PathTree, records: ReadonlySet<string>, selector = ''): string[] {
  return childrenOf(parent).flatMap((child) => {
    const own = elementAt(child, selector).selector;
    if (records.has(own) || records.has(`${selector}/*`)) return [];
    return [...(child.hasText ? [own] : []), ...textAround(child, records, own)];
  });
}
