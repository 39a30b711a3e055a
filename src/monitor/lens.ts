// How a property is shown the nodes. It must judge alike under every lens, since the searches rename relays.
import { isAddress, type NodeId, nodeId, nodeIndex } from '../model/node-id.js';
import { classesOf, firstRelay, range, type Scenario } from '../network/scenario.js';

export interface Lens {
  readonly id: (node: number) => NodeId;
  /** -1 for an address that no node has. */
  readonly index: (id: NodeId) => number;
  /** The order in which the roles are listed. */
  readonly order: readonly number[];
  /** Whether tables, and sets that are shown as lists, are in reverse. */
  readonly isReversed: boolean;
}

export function plainLens(size: number): Lens {
  const index = (id: NodeId): number => {
    if (nodeIndex(String(id)) >= 0 || isAddress(id)) return nodeIndex(id) < size ? nodeIndex(id) : -1;
    const advice = 'Take nodes from `honest`, `attackers` and `flows`: S, D and M are only how traces show them';
    throw new Error(`${JSON.stringify(id)} is no id of a node. ${advice}`);
  };
  return { id: nodeId, index, order: range(size), isReversed: false };
}

const LETTERS = 'ABCEFGHIJKLNOPQRTUVWXYZ';

/** The names of traces, which a property might hold in a string. */
function namesOf(scenario: Scenario, order: readonly number[]): string[] {
  const [source, dest] = scenario.flows[0]!;
  const names: string[] = [];
  let others = 0;
  for (const [place, node] of order.entries()) {
    const number = scenario.attackers.length > 1 ? place - scenario.named + 1 : '';
    if (node === source || node === dest) names[node] = node === source ? 'S' : 'D';
    else if (node >= scenario.named && node < firstRelay(scenario)) names[node] = `M${number}`;
    else names[node] = LETTERS[others++] ?? `N${others}`;
  }
  return names;
}

/** Nodes go by the names of traces, and those that are interchangeable stand in reverse, rotated by `turn`. */
export function otherLens(scenario: Scenario, size: number, turn: number): Lens {
  const order: number[] = [];
  for (const count of classesOf(scenario, size)) {
    const first = order.length;
    order.push(...range(count).map((i) => first + count - 1 - ((i + turn) % count)));
  }
  const names = namesOf(scenario, order);
  const indices = new Map(names.map((name, node) => [name, node]));
  return { id: (node) => names[node] as NodeId, index: (id) => indices.get(id) ?? -1, order, isReversed: true };
}
