import { range } from '../network/scenario.js';
import { whole } from '../options/options.js';
import { countConnectedGraphs } from '../topology/count.js';
import { connectedGraphs } from '../topology/enumerate.js';
import type { NamedTopology } from '../topology/graph.js';
import { relayNames } from '../topology/graph.js';

export interface TopologiesOptions {
  /** Up to this many nodes. Default 6. */
  readonly nodes?: number;
  /** How many interchangeable attackers stand beside S and D. Default 1. */
  readonly attackers?: number;
}

/** Past these sizes a count no longer fits a JSON number, and a list no disk. */
const MAX_COUNTED = 12;
const MAX_LISTED = 10;

function sizesOf(
  { nodes = 6, attackers = 1 }: TopologiesOptions,
  max: number,
): { names: string[]; classes: number[] }[] {
  const roles = [
    'S',
    'D',
    ...range(whole('attackers', attackers, 0, max - 2)).map((i) => (attackers > 1 ? `M${i + 1}` : 'M')),
  ];
  return range(whole('nodes', nodes, roles.length, max) - roles.length + 1).map((relays) => ({
    names: [...roles, ...relayNames(relays, roles)],
    classes: [1, 1, attackers, relays],
  }));
}

/** How many topologies there are of each size. */
export function countTopologies(options: TopologiesOptions = {}): { nodes: number; topologies: number }[] {
  return sizesOf(options, MAX_COUNTED).map(({ names, classes }) => ({
    nodes: names.length,
    topologies: Number(countConnectedGraphs(classes)),
  }));
}

/** Each topology once, the fewest nodes and then the fewest links first. */
export function* topologies(options: TopologiesOptions = {}): Generator<NamedTopology> {
  for (const { names, classes } of sizesOf(options, MAX_LISTED)) {
    for (const links of connectedGraphs(classes))
      yield { nodes: names, links: links.map(([a, b]) => [names[a]!, names[b]!]) };
  }
}
