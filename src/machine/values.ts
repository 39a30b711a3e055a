// Plain data with node ids in it: canonical text, and renaming.
import { ModelError } from '../model/model-error.js';
import { ID_COUNT, ID_PATTERN, nodeId, nodeIndex } from '../model/node-id.js';

const MAX_DEPTH = 64;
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
}

/** Signatures and sets of values are large and outlive many states. So a canonical one is never copied, and mirrored once. */
const bulky = new WeakMap<object, { text?: string; mirrored?: object }>();
const isBulky = (value: object): boolean => 'inAnyOrder' in value || 'signer' in value;

/** Equal for equal canonical values. */
export function textOf(value: unknown): string {
  const known = bulky.get(value as object);
  if (!known) return JSON.stringify(value);
  known.text ??= JSON.stringify(value);
  return known.text;
}

/** The one order of a `ValueSet`. Numbers go by size, so that traces show small ones where they can. */
function sortedByText(items: readonly unknown[]): unknown[] {
  const keyed = items.map((item) => ({ item, text: textOf(item) }));
  keyed.sort((a, b) => a.text.length - b.text.length || (a.text < b.text ? -1 : Number(a.text > b.text)));
  return keyed.map(({ item }) => item);
}

function copy(value: unknown, rename: Renaming | undefined, path: string[]): unknown {
  if (typeof value === 'string') return rename ? rename.text(value) : value;
  if (typeof value === 'boolean' || value === null) return value;
  if (typeof value === 'number' && Number.isFinite(value)) return value + 0;
  if (typeof value !== 'object') throw notData(typeof value === 'function' ? 'a function' : String(value), path);
  if (path.length > MAX_DEPTH)
    throw new ModelError('unbounded', `${path.slice(0, 6).join('.')}... nests without bound`);
  const depth = path.length;
  if (Array.isArray(value)) {
    const items: unknown[] = [];
    path.push('item');
    for (let i = 0; i < value.length; i++) items.push(copy(value[i], rename, path));
    path.pop();
    return Object.freeze(path[depth - 1] === 'inAnyOrder' ? sortedByText(items) : items);
  }
  const prototype = Object.getPrototypeOf(value);
  if (prototype !== Object.prototype && prototype !== null) throw notData(`a ${prototype.constructor?.name}`, path);
  if (!isBulky(value)) return copyFields(value as Record<string, unknown>, rename, path);
  const known = bulky.get(value);
  if (known && !rename) return value;
  const isMirror = known && rename!.to === mirror;
  if (isMirror && known.mirrored) return known.mirrored;
  const copied = copyFields(value as Record<string, unknown>, rename, path);
  bulky.set(copied, { mirrored: isMirror ? value : undefined });
  if (isMirror) known.mirrored = copied;
  return copied;
}

function copyFields(fields: Record<string, unknown>, rename: Renaming | undefined, path: string[]): object {
  const depth = path.length;
  const keys = Object.keys(fields);
  const names = keys.slice();
  // An insertion sort, since the keys are few and mostly in order already.
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i]!;
    const name = rename ? rename.text(key) : key;
    let at = i;
    for (; at > 0 && names[at - 1]! > name; at--) {
      names[at] = names[at - 1]!;
      keys[at] = keys[at - 1]!;
    }
    names[at] = name;
    keys[at] = key;
  }
  const sorted: Record<string, unknown> = {};
  path.push('');
  for (let i = 0; i < keys.length; i++) {
    const field = fields[keys[i]!];
    path[depth] = names[i]!;
    if (field !== undefined) sorted[names[i]!] = copy(field, rename, path);
  }
  path.pop();
  return Object.freeze(sorted);
}

function renamingBy(to: (index: number) => number): Renaming {
  const id = (index: number): string => nodeId(to(index));
  // Most texts with an id in them are nothing else.
  const text = (given: string): string => (isId(given) ? id(nodeIndex(given)) : renameText(given, id));
  return { to, text };
}

/** A deeply frozen copy with sorted keys, so that equal values have equal JSON; with `to`, its nodes are renamed. */
export function canonical<V>(value: V, to?: (index: number) => number): V {
  return copy(value, to && renamingBy(to), []) as V;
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
  readonly #ids = new Map<string, number>();

  id(key: string, make: () => V): number {
    let id = this.#ids.get(key);
    if (id === undefined) {
      id = this.values.push(make()) - 1;
      this.#ids.set(key, id);
    }
    return id;
  }
}
