// Copies of a value that a sound model cannot tell from it.
import { same } from '../model/tables.js';

export type Order = (keys: string[]) => string[];

export const reversed: Order = (keys) => keys.reverse();

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/** A copy whose tables have their keys in another order. With `keepsText`, `JSON.stringify` cannot tell. */
export function reordered<V>(value: V, order: Order = reversed, keepsText = false): V {
  if (!isObject(value) || '$' in value || 'inAnyOrder' in value) return value;
  if (Array.isArray(value)) return value.map((item) => reordered(item, order, keepsText)) as V;
  // The fields of a frame or an event are no table.
  const keys = typeof value.type === 'string' ? Object.keys(value) : order(Object.keys(value));
  const copy: Record<string, unknown> = {};
  for (const key of keys) copy[key] = reordered(value[key], order, keepsText);
  return (keepsText ? Object.defineProperty(copy, 'toJSON', { value: () => value }) : copy) as V;
}

/** A copy in which all equal parts are one object. */
export function shared<V>(value: V, seen = new Map<string, V>()): V {
  if (!isObject(value)) return value;
  const text = JSON.stringify(value);
  const twin = seen.get(text);
  if (twin && same(twin, value)) return twin;
  let copy: unknown = value;
  if (Array.isArray(value)) copy = value.map((item) => shared(item, seen));
  else if (!('$' in value || 'inAnyOrder' in value))
    copy = Object.fromEntries(Object.entries(value).map(([key, field]) => [key, shared(field as V, seen)]));
  seen.set(text, copy as V);
  return copy as V;
}

/** A copy in which no two parts are one object. */
export const unshared = <V>(value: V): V => reordered(value, (keys) => keys);
