// The networks on which random runs take place, with a cache that cannot outgrow its cap.
import type { Property } from '../../model/property.js';
import { GroundTruth } from '../../monitor/ground-truth.js';
import { Monitor } from '../../monitor/monitor.js';
import { NodeStates } from '../../network/node-states.js';
import type { Scenario } from '../../network/scenario.js';
import type { Topology } from '../../topology/graph.js';
import { FixedNetwork } from '../fixed-network.js';

/** Entries of the cache. With the built-in models, this many take about 100 MB. */
export const CACHE_CAP = 150_000;

/** A network that is set to one topology. */
export interface TestNetwork {
  readonly network: FixedNetwork;
  readonly monitor: (property: Property) => Monitor;
}

export class NetworkCache {
  states: NodeStates;
  /** Of the latest network. */
  names: readonly string[] = [];
  readonly #testNetworks = new Map<number, TestNetwork>();

  constructor(
    readonly scenario: Scenario,
    private readonly cap = CACHE_CAP,
  ) {
    this.states = new NodeStates(scenario);
  }

  /** How many entries the cache has. */
  get size(): number {
    return [...this.#testNetworks.values()].reduce(
      (sum, { network }) => sum + network.progress.all.length,
      this.states.size,
    );
  }

  /** Earlier networks are not to be used after this call. Steps and picks mean the same on any of them. */
  testNetwork({ nodes, links }: Topology): TestNetwork {
    if (this.size > this.cap) {
      this.states = Object.assign(new NodeStates(this.scenario), { reached: this.states.reached });
      this.#testNetworks.clear();
    }
    this.names = nodes;
    const testNetwork = this.#testNetworks.get(nodes.length) ?? this.#build(nodes.length);
    if (testNetwork.network.links.links !== links) testNetwork.network.links.set(links);
    return testNetwork;
  }

  #build(size: number): TestNetwork {
    const network = new FixedNetwork(this.states, size);
    const [truth, monitors] = [new GroundTruth(network), new Map<Property, Monitor>()];
    const monitor = (property: Property): Monitor => {
      if (!monitors.has(property)) monitors.set(property, new Monitor(truth, property, { statesRecur: false }));
      return monitors.get(property)!;
    };
    this.#testNetworks.set(size, { network, monitor });
    return { network, monitor };
  }
}
