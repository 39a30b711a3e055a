import type { NodeId } from './node-id.js';

/** A value for each of some nodes. The order of its entries means nothing, and a model must not depend on it. */
export type NodeTable<V> = Readonly<Record<NodeId, V>>;
export type NodeSet = NodeTable<true>;

/** A copy of a table, with one entry set. */
export function put<K extends string, V>(
  table: Readonly<Record<K, V>>,
  key: K,
  value: NoInfer<V>,
): Readonly<Record<K, V>> {
  if (!Object.hasOwn(table, key)) return { ...table, [key]: value };
  // V8 has a fast path for a bare copy, which a computed key in the same literal would leave.
  const copy: Record<K, V> = { ...table };
  copy[key] = value;
  return copy;
}

/** A copy of a table, with one entry taken out. */
export function without<K extends string, V>(table: Readonly<Record<K, V>>, key: K): Readonly<Record<K, V>> {
  const { [key]: _removed, ...rest } = table;
  return rest as Record<K, V>;
}

/** The nodes of a table or a set. */
export function nodesOf(table: NodeTable<unknown>): NodeId[] {
  return Object.keys(table) as NodeId[];
}

/** The pairs of node and value in a table. */
export function entriesOf<V>(table: NodeTable<V>): [NodeId, V][] {
  return Object.entries(table) as [NodeId, V][];
}

/** A set of nodes. */
export function setOf(nodes: readonly NodeId[]): NodeSet {
  return Object.fromEntries(nodes.map((node) => [node, true]));
}

/** Changes each value, and leaves out those that become `undefined`. */
export function mapTable<V, W>(table: NodeTable<V>, change: (value: V, node: NodeId) => W | undefined): NodeTable<W> {
  const changed: Record<NodeId, W> = {};
  for (const node of nodesOf(table)) {
    const next = change(table[node]!, node);
    if (next !== undefined) changed[node] = next;
  }
  return changed;
}

/** A set of any plain values. As with a table, a model must not depend on their order. */
export interface ValueSet<V> {
  readonly inAnyOrder: readonly V[];
}

/** A set of any values, which stand in its `inAnyOrder`. */
export function valueSet<V>(values: readonly V[] = []): ValueSet<V> {
  return including<V>({ inAnyOrder: [] }, values);
}

/** A set with more values. The very same set if it has them all. */
export function including<V>(set: ValueSet<V>, values: readonly NoInfer<V>[]): ValueSet<V> {
  const all = [...set.inAnyOrder];
  for (const value of values) if (!all.some((other) => same(other, value))) all.push(value);
  return all.length === set.inAnyOrder.length ? set : { inAnyOrder: all };
}

/** Deep equality of plain data, in which an `undefined` field counts as absent. */
export function same(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (Array.isArray(a) !== Array.isArray(b)) return false;
  const [left, right] = [a, b] as [Record<string, unknown>, Record<string, unknown>];
  for (const key in left) if (!same(left[key], right[key])) return false;
  for (const key in right) if (left[key] === undefined && right[key] !== undefined) return false;
  return true;
}
