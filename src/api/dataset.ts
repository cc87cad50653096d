import type { Diagnostic, Model, Node, Summary, TypeName } from '../events.js';
import { acceptSource, nameOf, type Source } from '../input/source.js';
import { keyOf, type KeyMap } from '../model/keys.js';
import { typesOf } from '../model/model.js';
import { didYouMean, quote } from '../diagnostics/wording.js';
import { entryOf, ruleOnDangling, type Links, type Reference } from '../engine/judge/links.js';
import { checkOptions, type ReadOptions } from './options.js';
import { readWith } from './read.js';

/** What one source has brought. */
class Contribution implements Links {
  readonly isShared = true;
  readonly nodes: Node[] = [];
  readonly diagnostics: Diagnostic[] = [];
  readonly references: Reference[] = [];
  readonly keys = new Map<string, KeyMap<Node>>();
  readonly #others: () => Iterable<Contribution>;

  /** The offset from which it holds the source's records. Of those before, it knows only the keys. */
  readonly start: number;

  constructor(others: () => Iterable<Contribution>, start: number) {
    this.#others = others;
    this.start = start;
  }

  owner(type: string, key: string): Node | undefined {
    return find([this], type, key) ?? find(this.#others(), type, key);
  }

  claim(key: string, node: Node): void {
    entryOf(this.keys, node.type).add(key, node);
  }

  /** Every reference is kept, as its target may be unloaded. */
  needs(): boolean {
    return true;
  }

  keep(reference: Reference): void {
    if (reference.location.offset >= this.start) this.references.push(reference);
  }

  dangling(): Reference[] {
    return this.references.filter(({ target, key }) => !this.owner(target, key));
  }
}

function find(contributions: Iterable<Contribution>, type: string, key: string): Node | undefined {
  for (const { keys } of contributions) {
    const node = keys.get(type)?.get(key);
    if (node) return node;
  }
  return undefined;
}

function diagnosticsOf(dangling: Reference): Diagnostic[] {
  const { diagnostic, severity } = ruleOnDangling(dangling);
  return dangling.policy.delivers(severity) ? [diagnostic] : [];
}

/** Holds one model's records from several sources in memory, and checks keys and references across them. */
export class Dataset<M extends Model = Model> {
  readonly #model: M;
  readonly #typeNames: readonly string[];
  readonly #sources = new Map<string, Contribution>();
  #diagnostics: readonly Diagnostic[] | undefined;
  /** Loads take turns, so that each sees the keys of those before it. */
  #turn: Promise<unknown> = Promise.resolve();
  #unnamed = 0;

  constructor(model: M) {
    this.#model = model;
    this.#typeNames = typesOf(model).map(({ name }) => name);
  }

  /** For each source that is loaded now: its diagnostics, and then its references that dangle. */
  get diagnostics(): readonly Diagnostic[] {
    return (this.#diagnostics ??= [...this.#sources.values()].flatMap((contribution) => [
      ...contribution.diagnostics,
      ...contribution.dangling().flatMap(diagnosticsOf),
    ]));
  }

  /**
   * Adds a source, in place of any of the same name. One with no name is called `input-1`, `input-2` and so on. If the
   * read fails, the dataset stays as it was. The summary does not count dangling references.
   */
  async load(source: Source, options: ReadOptions = {}): Promise<Summary> {
    acceptSource(source);
    checkOptions(this.#model, options);
    const name = options.name ?? nameOf(source) ?? `input-${++this.#unnamed}`;
    const loading = this.#turn.then(() => this.#load(source, name, options));
    this.#turn = loading.catch(() => undefined);
    return loading;
  }

  /** Drops a source's records and diagnostics, and tells whether it was loaded. */
  unload(name: string): boolean {
    this.#diagnostics = undefined;
    return this.#sources.delete(name);
  }

  /** The node with a key. */
  get<Type extends TypeName<M>>(type: Type, key: unknown): Node<M, Type> | undefined {
    this.#checkType(type);
    const text = keyOf(key);
    if (text === undefined) return undefined;
    for (const { keys, start } of this.#sources.values()) {
      const node = keys.get(type)?.get(text);
      // Nodes are filed under their own type.
      if (node && node.location.offset >= start) return node as Node<M, Type>;
    }
    return undefined;
  }

  /** The nodes of a type, by source and then in input order. */
  nodes<Type extends TypeName<M>>(type: Type): Node<M, Type>[] {
    this.#checkType(type);
    const nodes = [...this.#sources.values()].flatMap(({ nodes }) => nodes.filter((node) => node.type === type));
    return nodes as Node<M, Type>[];
  }

  async #load(source: Source, name: string, options: ReadOptions): Promise<Summary> {
    const sources = this.#sources;
    function* others(): Generator<Contribution> {
      for (const [other, contribution] of sources) if (other !== name) yield contribution;
    }
    const links = new Contribution(others, options.from?.location.offset ?? 0);
    const visitor = {
      node: (node: Node) => links.nodes.push(node),
      diagnostic: (diagnostic: Diagnostic) => links.diagnostics.push(diagnostic),
      // The summary counts them, so a rejection whose diagnostic is turned off is not unheard.
      rejected: () => undefined,
    };
    const { summary } = await readWith({ links }, source, this.#model, visitor, { ...options, name });
    sources.set(name, links);
    this.#diagnostics = undefined;
    return summary;
  }

  #checkType(type: string): void {
    if (this.#typeNames.includes(type)) return;
    throw new TypeError(`the model has no type ${quote(String(type))}${didYouMean(String(type), this.#typeNames)}`);
  }
}
