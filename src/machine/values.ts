// Plain data with node ids in it: canonical text, and renaming.
import { ModelError } from '../model/model-error.js';
import { ID_COUNT, ID_PATTERN, nodeId, nodeIndex } from '../model/node-id.js';

/** A chain of signatures or digests takes a few levels for each hop. */
const MAX_DEPTH = 400;
const WHOLE_ID = new RegExp(`^${ID_PATTERN.source}$`);
const isId = (text: string): boolean => text[0] === '@' && WHOLE_ID.test(text);

/** Reverses the order of all ids, and changes each. */
export const mirror = (index: number): number => ID_COUNT - 1 - index;

export function renameText(text: string, to: (index: number) => string): string {
  return text.includes('@') ? text.replace(ID_PATTERN, (id) => to(Number(id.slice(1)))) : text;
}

/** A copy in which each id, in keys too, is replaced by a name. */
export function withNames(value: unknown, nameOf: (index: number) => string): unknown {
  if (typeof value === 'string') return renameText(value, nameOf);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => withNames(item, nameOf));
  return Object.fromEntries(
    Object.entries(value).map(([key, field]) => [renameText(key, nameOf), withNames(field, nameOf)]),
  );
}

function notData(what: string, path: readonly string[]): ModelError {
  const advice = 'A state holds plain data only: use tables from `put` and `setOf` in place of a Map or a Set.';
  return new ModelError('not-data', `${path.slice(0, 8).join('.')} is ${what}. ${advice}`);
}

interface Renaming {
  readonly to: (index: number) => number;
  readonly text: (text: string) => string;
  /** The nodes that it renames, as in `Facts`. */
  readonly moved: number;
}

/** What is known of a canonical object. Most of a state outlives a step, and is then neither copied nor read again. */
export interface Facts {
  /** A bit for each node that it names. The last bit stands for all from there on. */
  readonly nodes: number;
  readonly depth: number;
  text: string | undefined;
  mirrored: object | undefined;
  /** For `Shapes`. */
  shape: unknown;
}

class Lender {
  constructor(object: object) {
    // biome-ignore lint/correctness/noConstructorReturn: the subclass then adds its private field to this object
    return object;
  }
}

/** A private field is a mark that no model can see or copy, and is far quicker than a `WeakMap`. */
class Marked extends Lender {
  readonly #facts: Facts;

  constructor(object: object, facts: Facts) {
    super(object);
    this.#facts = facts;
  }

  static factsOf(object: object): Facts | undefined {
    return #facts in object ? object.#facts : undefined;
  }
}

export const { factsOf } = Marked;

const LAST_BIT = 31;
const bitOf = (index: number): number => 1 << Math.min(index, LAST_BIT);

function nodesIn(text: string): number {
  let nodes = 0;
  for (let at = text.indexOf('@'); at >= 0; at = text.indexOf('@', at + 1)) {
    const index = Number(text.slice(at + 1, at + 5));
    nodes |= bitOf(index >= 0 ? index : LAST_BIT);
  }
  return nodes;
}

/** Equal for equal canonical values. */
export function textOf(value: unknown): string {
  const facts = typeof value === 'object' && value !== null ? factsOf(value) : undefined;
  if (!facts) return JSON.stringify(value);
  facts.text ??= JSON.stringify(value);
  return facts.text;
}

/** The one order of a `ValueSet`. Numbers go by size, so that traces show small ones where they can. */
function sortedByText(items: readonly unknown[]): unknown[] {
  const keyed = items.map((item) => ({ item, text: textOf(item) }));
  keyed.sort((a, b) => a.text.length - b.text.length || (a.text < b.text ? -1 : Number(a.text > b.text)));
  return keyed.map(({ item }) => item);
}

class Copier {
  readonly #path: string[] = [];
  /** Of the parts so far of the object that is being copied. */
  #nodes = 0;
  #depth = 0;

  constructor(private readonly rename: Renaming | undefined) {}

  copy(value: unknown): unknown {
    if (typeof value === 'string') return this.#text(value);
    if (typeof value === 'boolean' || value === null) return value;
    if (typeof value === 'number' && Number.isFinite(value)) return value + 0;
    const path = this.#path;
    if (typeof value !== 'object') throw notData(typeof value === 'function' ? 'a function' : String(value), path);
    const isSet = path[path.length - 1] === 'inAnyOrder';
    const known = isSet ? undefined : factsOf(value);
    if (path.length + (known?.depth ?? 0) > MAX_DEPTH)
      throw new ModelError('unbounded', `${path.slice(0, 6).join('.')}... nests without bound`);
    const isMirror = this.rename?.to === mirror;
    const isKept = known && (known.nodes & (this.rename?.moved ?? 0)) === 0;
    const copied = isKept ? value : (isMirror && known?.mirrored) || this.#object(value, isSet);
    const facts = isKept ? known : factsOf(copied)!;
    if (known && isMirror && !isKept) [known.mirrored, facts.mirrored] = [copied, value];
    this.#nodes |= facts.nodes;
    this.#depth = Math.max(this.#depth, facts.depth + 1);
    return copied;
  }

  #text(given: string): string {
    if (!given.includes('@')) return given;
    const text = this.rename ? this.rename.text(given) : given;
    this.#nodes |= nodesIn(text);
    return text;
  }

  #object(value: object, isSet: boolean): object {
    const nodes = this.#nodes;
    const depth = this.#depth;
    this.#nodes = this.#depth = 0;
    const copied = Array.isArray(value) ? this.#items(value, isSet) : this.#fields(value as Record<string, unknown>);
    new Marked(copied, {
      nodes: this.#nodes,
      depth: this.#depth,
      text: undefined,
      mirrored: undefined,
      shape: undefined,
    });
    this.#nodes = nodes;
    this.#depth = depth;
    return Object.freeze(copied);
  }

  #items(value: readonly unknown[], isSet: boolean): unknown[] {
    const items: unknown[] = new Array(value.length);
    this.#path.push('item');
    for (let i = 0; i < value.length; i++) items[i] = this.copy(value[i]);
    this.#path.pop();
    return isSet && items.length > 1 ? sortedByText(items) : items;
  }

  #fields(fields: Record<string, unknown>): object {
    const path = this.#path;
    const prototype = Object.getPrototypeOf(fields);
    if (prototype !== Object.prototype && prototype !== null) throw notData(`a ${prototype.constructor?.name}`, path);
    const keys = Object.keys(fields);
    const names = keys.slice();
    // An insertion sort, since the keys are few and mostly in order already.
    for (let i = 0; i < keys.length; i++) {
      const key = keys[i]!;
      const name = this.#text(key);
      let at = i;
      for (; at > 0 && names[at - 1]! > name; at--) {
        names[at] = names[at - 1]!;
        keys[at] = keys[at - 1]!;
      }
      names[at] = name;
      keys[at] = key;
    }
    const sorted: Record<string, unknown> = {};
    const depth = path.push('') - 1;
    for (let i = 0; i < keys.length; i++) {
      const field = fields[keys[i]!];
      path[depth] = names[i]!;
      if (field !== undefined) sorted[names[i]!] = this.copy(field);
    }
    path.pop();
    return sorted;
  }
}

function renamingBy(to: (index: number) => number): Renaming {
  const id = (index: number): string => nodeId(to(index));
  // Most texts with an id in them are nothing else.
  const text = (given: string): string => (isId(given) ? id(nodeIndex(given)) : renameText(given, id));
  let moved = bitOf(LAST_BIT);
  for (let index = 0; index < LAST_BIT; index++) if (to(index) !== index) moved |= bitOf(index);
  return { to, text, moved };
}

const MIRRORING = renamingBy(mirror);

/**
 * A deeply frozen value with sorted keys, so that equal values have equal JSON; with `to`, its nodes are renamed.
 * It shares the parts that are so already.
 */
export function canonical<V>(value: V, to?: (index: number) => number): V {
  return new Copier(to === mirror ? MIRRORING : to && renamingBy(to)).copy(value) as V;
}

/** FNV-1a. */
export function hashOf(text: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}

/** Numbers things in the order in which they are first seen. */
export class Interner<V> {
  readonly values: V[] = [];
  readonly #ids = new Map<string | number, number>();

  /** For a new key, `make` is told the number and gives the thing. It must not use this interner. */
  id(key: string | number, make?: (id: number) => V): number {
    let id = this.#ids.get(key);
    if (id === undefined) {
      id = this.values.push(make?.(this.values.length) as V) - 1;
      this.#ids.set(key, id);
    }
    return id;
  }

  value(key: string | number, make: (id: number) => V): V {
    return this.values[this.id(key, make)]!;
  }
}
