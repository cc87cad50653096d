/** What a nested model means, said plainly on a whole tree. It shares nothing with the reader. */
import { isText } from './nested.js';

/** Gives each part its parent, and numbers the starts and the ends in the order of the text. */
function grow(top, format) {
  let clock = 0;
  const visit = (part, parent) => {
    Object.assign(part, { parent, start: clock++ });
    for (const child of part.children) if (!isText(child)) visit(child, part);
    part.end = clock++;
    return part;
  };
  const ofXml = ({ name, id, content }) => ({
    name,
    children: [
      ...(id ? [{ name: '@id', children: [], scalar: id }] : []),
      ...content.map((part) => (isText(part) ? part : ofXml(part))),
    ],
  });
  const ofJson = (value, name) =>
    typeof value === 'object'
      ? {
          name,
          isArray: Array.isArray(value),
          children: Object.entries(value).map(([key, inner]) => ofJson(inner, Array.isArray(value) ? 0 : key)),
        }
      : { name, children: [], scalar: value };
  return visit(format === 'xml' ? ofXml(top) : ofJson(top, '$'));
}

const partsOf = ({ children }) => children.filter((child) => !isText(child));
const lineOf = (part) => (part ? [...lineOf(part.parent), part] : []);
const holdsAny = (part, test) => partsOf(part).some((child) => test(child) || holdsAny(child, test));

function isSelected(part, select) {
  const steps = select.replace(/^\$/, '/$').replaceAll('[*]', '.*').replaceAll('.', '/');
  const pattern = steps.replaceAll('$', '\\$').replaceAll('*', '[^/@]+').replaceAll('//', '(?:/[^/]+)*/');
  const path = lineOf(part).map(({ name }) => `/${name}`);
  return new RegExp(`^${pattern}$`).test(path.join(''));
}

/** Marks the records. The first type that may stand at a place takes it. */
function select(part, types, parent) {
  const liesIn = (name) => name !== undefined && (types[name].within === parent || liesIn(types[name].within));
  part.type = Object.keys(types).find((name) => (!parent || liesIn(name)) && isSelected(part, types[name].select));
  for (const child of partsOf(part)) select(child, types, part.type ?? parent);
}

/** A record's children are cut out of it, but an outer value `isWhole`. */
function xmlValue(part, isWhole) {
  if (part.scalar !== undefined) return part.scalar;
  const object = {};
  let [text, gap] = ['', undefined];
  for (const child of part.children) {
    const isCut = child.type && !isWhole;
    if (isCut) gap = '';
    else if (gap !== undefined && isText(child) && child.trim() === '') gap += child;
    else [text, gap] = [text + (gap ?? '') + (isText(child) ? child : ''), undefined];
    if (!isText(child) && !isCut) (object[child.name] ??= []).push(xmlValue(child, isWhole));
  }
  text += gap ?? '';
  const names = Object.keys(object);
  if (names.length === 0) return text;
  const hasText = (names.every((name) => name === '@id') ? text : text.trim()) !== '';
  const members = names.map((name) => [name, object[name].length > 1 ? object[name] : object[name][0]]);
  return Object.fromEntries(hasText ? [...members, ['#text', text]] : members);
}

function jsonValue(part, isWhole) {
  if (part.scalar !== undefined) return part.scalar;
  const own = part.children.filter(({ type }) => isWhole || !type);
  return part.isArray
    ? own.map((child) => jsonValue(child, isWhole))
    : Object.fromEntries(own.map((child) => [child.name, jsonValue(child, isWhole)]));
}

/** The members of this name, through any arrays, but not through a record of the type. */
function down(part, name, type, format) {
  return partsOf(part).flatMap((child) => {
    if (child.type === type) return [];
    if (part.isArray) return down(child, name, type, format);
    return child.name === name || (format === 'xml' && child.name === `@${name}`) ? [child] : [];
  });
}

/** In JSON, an item goes by the key of its array. */
function nameOf(part) {
  if (part?.name === 0) return nameOf(part.parent);
  return part?.name === '$' ? undefined : part?.name;
}

function holderAndNames(record, path) {
  const holders = lineOf(record.parent).filter(({ isArray }) => !isArray);
  const steps = path.replace(/^\//, '').split(path.startsWith('$') ? '.' : '/');
  const ups = steps.filter((step) => step === '..').length;
  if (ups > 0 || path === 'name()') return [ups > 0 ? holders.at(-ups) : record, steps.slice(ups)];
  let depth = 0;
  while (depth < steps.length - 1 && holders[depth] && (nameOf(holders[depth]) ?? '$') === steps[depth]) depth++;
  return [holders[depth - 1], steps.slice(depth)];
}

function outerValue(record, path, format, valueOf) {
  const [holder, names] = holderAndNames(record, path);
  if (names[0] === 'name()' || !holder) return nameOf(holder);
  const { type } = record;
  const values = names
    .reduce((parts, name) => parts.flatMap((part) => down(part, name, type, format)), [holder])
    .filter((part) => !holdsAny(part, (inner) => inner.type === type));
  const nearest = values.findLast(({ end }) => end < record.start) ?? values[0];
  return nearest && valueOf(nearest, true);
}

/** The type and the value of each node, in order. */
export function readWholeTree({ format, tops, types }) {
  const valueOf = format === 'xml' ? xmlValue : jsonValue;
  const recordsIn = (part) => [...partsOf(part).flatMap(recordsIn), ...(part.type ? [part] : [])];
  return tops.flatMap((top) => {
    const tree = grow(top, format);
    select(tree, types);
    return recordsIn(tree).map((record) => {
      const [own, paths] = [valueOf(record), Object.entries(types[record.type].outer)];
      if (paths.length === 0) return [record.type, own];
      const isObject = typeof own === 'object' && !Array.isArray(own);
      const outer = paths.map(([key, path]) => [key, outerValue(record, path, format, valueOf)]);
      const fields = isObject ? own : { [format === 'xml' ? '#text' : 'value']: own };
      return [record.type, { ...fields, ...Object.fromEntries(outer.filter(([, value]) => value !== undefined)) }];
    });
  });
}
