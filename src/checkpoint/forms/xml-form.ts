/** What a checkpoint holds for XML. */
import type { Span } from '../../diagnostics/fault.js';
import type { FormatOptions } from '../../formats/format.js';
import { OUTERMOST_SCOPE, type Scope } from '../../formats/xml/document/namespaces.js';
import type { PrologState } from '../../formats/xml/document/prolog.js';
import type { Tag } from '../../formats/xml/document/start-tags.js';
import type { Documents, Foresight, XmlCursor, XmlLevel, XmlSyntax } from '../../formats/xml/document/xml-cursor.js';
import { XmlSelection } from '../../formats/xml/document/xml-selection.js';
import type { AttributeRule } from '../../formats/xml/dtd/dtd.js';
import type { Entity, EntityState } from '../../formats/xml/dtd/entities.js';
import { Name } from '../../formats/xml/names.js';
import { XmlWatches } from '../../formats/xml/surroundings/xml-watches.js';
import { Passage } from '../../input/passage.js';
import { count, flag, listOf, objectOf, oneOf, orNull, pairsOf, text, type Of } from '../shape.js';
import { keptShape, restoreKept, saveKept } from './kept-form.js';
import { LEVEL_FIELDS, levelsOf, restoreLevel, saveLevel } from './level-form.js';
import { restoreXmlValue, saveXmlValue, xmlValueShape } from './xml-value-form.js';

const span = objectOf({ start: count, end: count });

export const xmlShape = objectOf({
  format: oneOf('xml'),
  /** `namespaces` are those that the element itself declares. */
  levels: listOf(
    objectOf({
      ...LEVEL_FIELDS,
      name: text,
      attributes: pairsOf(text),
      namespaces: pairsOf(text),
      kept: keptShape(xmlValueShape),
    }),
  ),
  prolog: objectOf({ standalone: flag, sawRoot: flag, sawDoctype: flag, isFirst: flag, firstEncoding: orNull(text) }),
  entities: objectOf({
    declared: pairsOf(objectOf({ kind: oneOf('internal', 'external', 'given'), text })),
    added: count,
    furthest: count,
  }),
  /** By element, and then by attribute. */
  attributeRules: pairsOf(pairsOf(objectOf({ tokenized: flag, fallback: orNull(text) }))),
  foresight: objectOf({
    nestings: pairsOf(count),
    lastClosed: orNull(count),
    unclosed: listOf(count),
    strays: listOf(objectOf({ start: count, isStray: flag })),
  }),
  documents: objectOf({
    root: orNull(objectOf({ indent: orNull(count), isBare: flag, isNameCut: flag, tagsBelong: orNull(span) })),
    prologsBelong: orNull(span),
    next: orNull(count),
    unclosed: listOf(count),
  }),
});

export type StoredXml = Of<typeof xmlShape>;

function mapValues<From, To>(pairs: Iterable<[string, From]>, map: (value: From, key: string) => To): [string, To][] {
  return Array.from(pairs, ([key, value]) => [key, map(value, key)]);
}

function saveElement(level: XmlLevel): StoredXml['levels'][number] {
  const declares = level.syntax !== (level.parent?.syntax ?? OUTERMOST_SCOPE);
  return {
    name: String(level.name),
    attributes: Object.entries(level.attributes),
    namespaces: declares ? [...level.syntax.declared] : [],
    kept: saveKept(level, saveXmlValue),
    ...saveLevel(level),
  };
}

/** Of what looking ahead has shown, it keeps what concerns an open element, or lies ahead. */
function saveForesight(foresight: Foresight, levels: readonly XmlLevel[], offset: number): StoredXml['foresight'] {
  const { nestings, lastClosed, unclosed, strays } = foresight;
  const open = new Set(levels.map(({ start }) => start));
  return {
    nestings: [...nestings],
    lastClosed: lastClosed < 0 ? null : lastClosed,
    unclosed: [...unclosed].filter((start) => start >= offset || open.has(start)),
    strays: [...strays].filter(([start]) => start >= offset).map(([start, isStray]) => ({ start, isStray })),
  };
}

/** As `saveForesight`. */
function saveDocuments(documents: Documents, levels: readonly XmlLevel[], offset: number): StoredXml['documents'] {
  const { indent = null, isBare, isNameCut, tagsBelong, prologsBelong, next, unclosed } = documents;
  const open = new Set(levels.map(({ start }) => start));
  const ifAhead = ({ start, end }: Span): Span | null => (end > offset ? { start, end } : null);
  return {
    root: levels.length > 0 ? { indent, isBare, isNameCut, tagsBelong: ifAhead(tagsBelong) } : null,
    prologsBelong: ifAhead(prologsBelong),
    next: next < 0 ? null : next,
    unclosed: [...unclosed].filter((start) => start >= offset || open.has(start)),
  };
}

export function saveXml(cursor: XmlCursor, offset: number): StoredXml {
  const { prolog, entities, rules, foresight, documents } = cursor.syntax;
  const { standalone, sawRoot, sawDoctype, isFirst, firstEncoding = null } = prolog;
  const levels = levelsOf(cursor);
  return {
    format: 'xml',
    levels: levels.map(saveElement),
    prolog: { standalone, sawRoot, sawDoctype, isFirst, firstEncoding },
    entities: {
      declared: mapValues(entities.declared, ({ kind, text }) => ({ kind, text })),
      added: entities.added,
      furthest: entities.furthest,
    },
    attributeRules: mapValues(rules, (all) =>
      mapValues(all, ({ tokenized, fallback = null }) => ({ tokenized, fallback })),
    ),
    foresight: saveForesight(foresight, levels, offset),
    documents: saveDocuments(documents, levels, offset),
  };
}

function restoreDocuments({
  levels,
  documents: { root, prologsBelong, next, unclosed },
}: StoredXml): Required<Documents> {
  const nowhere = { start: 0, end: 0 };
  return {
    root: levels.at(0)?.name ?? '',
    indent: root?.indent ?? undefined,
    isBare: root?.isBare ?? false,
    isNameCut: root?.isNameCut ?? false,
    tagsBelong: root?.tagsBelong ?? nowhere,
    prologsBelong: prologsBelong ?? nowhere,
    next: next ?? -1,
    unclosed: new Set(unclosed),
  };
}

function restoreSyntax(stored: StoredXml): Required<XmlSyntax> {
  const { prolog, entities, attributeRules, foresight } = stored;
  const toEntity = (entity: Omit<Entity, 'name'>, name: string): Required<Entity> => ({ name, ...entity });
  return {
    prolog: { ...prolog, firstEncoding: prolog.firstEncoding ?? undefined } satisfies Required<PrologState>,
    entities: {
      declared: new Map(mapValues(entities.declared, toEntity)),
      added: entities.added,
      addedBeforeRecord: entities.added,
      furthest: entities.furthest,
    } satisfies Required<EntityState>,
    rules: new Map(
      mapValues(
        attributeRules,
        (all) =>
          new Map(
            mapValues(all, (rule): Required<AttributeRule> => ({ ...rule, fallback: rule.fallback ?? undefined })),
          ),
      ),
    ),
    foresight: {
      nestings: new Map(foresight.nestings),
      lastClosed: foresight.lastClosed ?? -1,
      unclosed: new Set(foresight.unclosed),
      strays: new Map(foresight.strays.map(({ start, isStray }) => [start, isStray])),
      lastStray: foresight.strays.reduce((last, { start }) => Math.max(last, start), -1),
    } satisfies Required<Foresight>,
    documents: restoreDocuments(stored),
  };
}

/** For the selectors, which ask for neither numbers nor positions. */
function tagOf({ name, attributes }: StoredXml['levels'][number], scope: Scope): Tag {
  return {
    name: new Name(name, 0),
    attributes: attributes.map(([key, value]) => ({
      name: new Name(key, 0),
      start: 0,
      written: Passage.outsideInput(value),
      value,
    })),
    scope,
  };
}

export function restoreXml(stored: StoredXml, cursor: XmlCursor, { types, namespaces }: FormatOptions): void {
  cursor.syntax = restoreSyntax(stored);
  const selection = new XmlSelection(cursor, types, namespaces);
  const watches = new XmlWatches(types, namespaces, selection);
  for (const level of stored.levels) {
    const parent = cursor.level?.syntax ?? OUTERMOST_SCOPE;
    const scope: Required<Scope> =
      level.namespaces.length > 0 ? { declared: new Map(level.namespaces), parent } : parent;
    const ancestor = { name: level.name, attributes: Object.fromEntries(level.attributes) };
    const tag = tagOf(level, scope);
    const restored = restoreLevel(cursor, level, ancestor, selection.inside(tag), scope);
    watches.enter(restored, tag, undefined);
    restoreKept(restored, level.kept, (value, bytes, { field }) => restoreXmlValue(value, bytes, types[field.owner]));
  }
}
