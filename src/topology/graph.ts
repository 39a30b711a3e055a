/** Two nodes by index, the lower first. */
export type Link = readonly [number, number];

/** An undirected simple graph with named nodes. */
export interface Topology {
  readonly nodes: readonly string[];
  readonly links: readonly Link[];
}

/** A network by the names of its nodes. */
export interface NamedTopology {
  readonly nodes: readonly string[];
  readonly links: readonly (readonly [string, string])[];
}

export function compareLinks(a: Link, b: Link): number {
  return a[0] - b[0] || a[1] - b[1];
}

/** Each node's neighbours, ascending. */
export function neighbourLists(count: number, links: readonly Link[]): number[][] {
  const lists = Array.from({ length: count }, (): number[] => []);
  for (const [a, b] of links) {
    lists[a]!.push(b);
    lists[b]!.push(a);
  }
  for (const list of lists) list.sort((a, b) => a - b);
  return lists;
}

/** The nodes that `start` can reach, itself first. */
export function breadthFirst(neighbours: readonly number[][], start: number): number[] {
  const seen = new Set([start]);
  for (const at of seen) for (const next of neighbours[at]!) seen.add(next);
  return [...seen];
}

/** The same nodes, ascending. For hot loops, where to build a graphology graph would cost more than the search. */
export function componentOf(topology: Topology, node: number): number[] {
  return breadthFirst(neighbourLists(topology.nodes.length, topology.links), node).sort((a, b) => a - b);
}

function columnName(index: number): string {
  return (index >= 26 ? columnName(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}

/** A, B, C, E, ..., Z, AA, AB, ...: never a role's name or a taken one. */
export function relayNames(count: number, taken: readonly string[]): string[] {
  const barred = new Set(['S', 'D', 'M', ...taken]);
  const names: string[] = [];
  for (let index = 0; names.length < count; index++) {
    const name = columnName(index);
    if (!barred.has(name)) names.push(name);
  }
  return names;
}

export function byIndex({ nodes, links }: NamedTopology): Topology {
  return { nodes, links: links.map(([a, b]) => [nodes.indexOf(a), nodes.indexOf(b)]) };
}

export function byName({ nodes, links }: Topology): NamedTopology {
  return { nodes, links: links.map(([a, b]) => [nodes[a]!, nodes[b]!]) };
}
