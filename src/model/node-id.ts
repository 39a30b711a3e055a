declare const opaque: unique symbol;

/**
 * A node's address. Compare it for equality and use it in keys, but never order or parse it: the engines rename nodes.
 */
export type NodeId = string & { readonly [opaque]: 'node' };

/** Ids have one width and a marker, so that they can be recognised inside any string. */
export const ID_PATTERN = /@\d{4}/g;
export const ID_COUNT = 10_000;

const ids: NodeId[] = [];
const indices = new Map<string, number>();

export function nodeId(index: number): NodeId {
  if (!ids[index]) {
    ids[index] = `@${String(index).padStart(4, '0')}` as NodeId;
    indices.set(ids[index], index);
  }
  return ids[index];
}

/** The inverse of `nodeId`, or -1 for an address that no node has. */
export function nodeIndex(id: string): number {
  return indices.get(id) ?? (id.length === 5 && id[0] === '@' ? Number(id.slice(1)) : -1);
}

/** An address that no node has, such as a bait. Equal arguments give equal addresses. */
export function unusedAddress(...labels: readonly (string | number)[]): NodeId {
  return `nobody(${labels.join(',')})` as NodeId;
}

export function isAddress(value: unknown): value is NodeId {
  return typeof value === 'string' && /^(@\d{4}|nobody\(.*\))$/.test(value);
}
