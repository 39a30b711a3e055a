// What a node has accused beyond its blacklist of nodes: links, and nodes whose entries expire.
import type { NodeId } from './node-id.js';
import { entriesOf, type NodeSet, type NodeTable, nodesOf } from './tables.js';

export interface Accusations {
  /** The nodes that it has blacklisted for a time, whether or not that is over. */
  readonly timed: NodeSet;
  /** The links that it has blacklisted, under both ends. False once the entry has expired. */
  readonly links: NodeTable<NodeTable<boolean>>;
}

/** The name of the view, and of the place in the context where the engine keeps them. */
export const ACCUSATIONS = '$accusations';
export const NO_ACCUSATIONS: Accusations = { timed: {}, links: {} };

export const accusationsIn = (context: { readonly [ACCUSATIONS]?: unknown }): Accusations =>
  (context[ACCUSATIONS] as Accusations | undefined) ?? NO_ACCUSATIONS;

/** All that a node has ever blacklisted, by the entries that expire too. */
export interface Accused {
  readonly nodes: readonly NodeId[];
  /** Each link stands here in both directions. */
  readonly links: readonly (readonly [NodeId, NodeId])[];
}

export function accusedOf(blacklist: NodeSet, { timed, links }: Accusations): Accused {
  return {
    nodes: nodesOf({ ...blacklist, ...timed }),
    links: entriesOf(links).flatMap(([one, others]) => nodesOf(others).map((other) => [one, other] as const)),
  };
}
