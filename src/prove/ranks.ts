// Why next hops form no cycle: each ranks below every route that the next hop can hold from the time that it spoke.
import { ID_PATTERN, type NodeId, nodeId, nodeIndex } from '../model/node-id.js';
import type { Edge, HonestNode, Property } from '../model/property.js';
import { plainLens } from '../monitor/lens.js';
import { firstRelay, isAttacker } from '../network/scenario.js';
import { remembered } from '../support/maps.js';
import type { OpenTruth } from './doubts.js';
import type { Saturation, StepListener } from './saturation.js';
import type { Single } from './single-node.js';

/** A new edge. `frame` is the one in which its next hop has just spoken, if there is one. */
interface Debt {
  readonly edge: Edge;
  readonly node: number;
  readonly frame: number | undefined;
}

export class Ranks {
  readonly #edges = new Map<number, readonly Edge[]>();
  /** For each state, those that lead to it. For each frame, the states that a node is in once it has sent it. */
  readonly #earlier = new Map<Single, Set<Single>>();
  readonly #senders = new Map<number, Set<Single>>();
  readonly #debts = new Map<string, Debt>();

  constructor(
    private readonly truth: OpenTruth,
    private readonly property: Property,
  ) {}

  readonly onStep: StepListener = ({ before, reached, after, sent, arrival }) => {
    remembered(this.#earlier, after, () => new Set()).add(before);
    for (const frame of sent) remembered(this.#senders, frame, () => new Set()).add(after);
    const old = before.local.value.charts.length === 0 ? [] : this.#edgesOf(before);
    for (const edge of this.#edgesOf(reached)) {
      const [graph, to, rank] = edge;
      if (old.some((each) => each[0] === graph && each[1] === to && each[2] >= rank)) continue;
      const frame = arrival?.frame?.sender === nodeIndex(to) ? arrival.origin : undefined;
      this.#debts.set(`${edge} ${frame} ${before.node}`, { edge, node: before.node, frame });
    }
  };

  /** Only those that can lie on a cycle: an attacker has no edges, and nor has a destination toward itself. */
  #edgesOf(state: Single): readonly Edge[] {
    const { truth } = this;
    const { scenario, size } = truth.network;
    const isHonest = (id: NodeId): boolean => nodeIndex(id) >= 0 && !isAttacker(scenario, nodeIndex(id));
    return remembered(this.#edges, state.local.id, () => {
      if (!isHonest(nodeId(state.node))) return [];
      const shown = truth.show(state);
      const view = (name: string): unknown => truth.view(name).value(truth.view(name).id(shown), plainLens(size));
      const edges = this.property.edges!(view as HonestNode['view']);
      return edges.filter(([graph, to]) => graph === nodeId(state.node) || (isHonest(to) && graph !== to));
    });
  }

  /** Why the argument fails, if it does. */
  flawIn({ nodeStates, world }: Saturation): string | undefined {
    const relay = firstRelay(this.truth.network.scenario);
    const lowest = new Map<string, Map<Single, number>>();
    for (const { edge, node, frame } of this.#debts.values()) {
      const [graph, to, rank] = edge;
      const route = `${nodeId(node)} may take a route to ${graph} via ${to}`;
      if (graph === nodeId(node) || !Number.isFinite(rank)) return route;
      if (graph.match(ID_PATTERN)?.some((id) => nodeIndex(id) >= relay))
        return `${route}, and routes to relays are not ranked`;
      const ranks = remembered(lowest, graph, () => this.#lowestRanks(graph, nodeStates));
      const isNextHop = ({ node: other }: Single): boolean => world.groupOf(other) === world.groupOf(nodeIndex(to));
      const since = frame === undefined ? nodeStates.filter(isNextHop) : [...(this.#senders.get(frame) ?? [])];
      if (since.some((state) => (ranks.get(state) ?? Number.POSITIVE_INFINITY) <= rank))
        return `${route} that is no worse, by sequence number and hops, than one that ${to} may hold later`;
    }
    return undefined;
  }

  /** For each state, the lowest rank of an edge of that graph which the node can have from then on. */
  #lowestRanks(graph: string, states: readonly Single[]): Map<Single, number> {
    const held = states
      .flatMap((state) => this.#edgesOf(state).flatMap(([own, , rank]) => (own === graph ? { state, rank } : [])))
      .sort((a, b) => a.rank - b.rank);
    const ranks = new Map<Single, number>();
    for (const { state, rank } of held) {
      const open = [state];
      for (const each of open) {
        if (ranks.has(each)) continue;
        ranks.set(each, rank);
        for (const earlier of this.#earlier.get(each) ?? []) open.push(earlier);
      }
    }
    return ranks;
  }
}
