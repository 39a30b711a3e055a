import type { Configured } from '../model/definition.js';
import type { Property } from '../model/property.js';
import { DEFAULT_TICKS, firstRelay, hasPeriodicTimers, type Scenario } from '../network/scenario.js';
import type { Reduction } from '../search/lazy/reductions.js';
import { type Link, type NamedTopology, relayNames, type Topology } from '../topology/graph.js';
import type { Given } from './placements.js';

/** A question, with every option resolved. */
export interface Job {
  readonly scenario: Scenario;
  /** The names of the nodes that have a role, in the scenario's order. */
  readonly roles: readonly string[];
  readonly properties: readonly Property[];
  /** Every topology up to this size, unless there is a `given` one. */
  readonly nodes: number;
  readonly given?: Given;
  readonly engine: 'lazy' | 'sweep';
  readonly each: boolean;
  readonly keepGoing: boolean;
  readonly skipsCaveats?: boolean;
  /** No random runs and no narrower attackers go first. */
  readonly isDirect?: boolean;
  readonly without?: readonly Reduction[];
}

export function namesAt({ roles, scenario }: Job, size: number): string[] {
  return [...roles, ...relayNames(size - firstRelay(scenario), roles)];
}

export function inline({ nodes, links }: Topology): string {
  return links.map(([a, b]) => `${nodes[a]}-${nodes[b]}`).join(',');
}

/** The job on the network of an attack alone, whose nodes are in the scenario's order. */
export function onNetwork(job: Job, { nodes, links }: NamedTopology): Job {
  const network = { nodes, links: links.map(([a, b]): Link => [nodes.indexOf(a), nodes.indexOf(b)]) };
  const given = { label: "the attack's network", nodes: nodes.length, notes: [], placements: () => [network] };
  return { ...job, nodes: nodes.length, given };
}

/** The same question about another protocol. */
export function withProtocol(job: Job, protocol: Configured): Job {
  const scenario = { ...job.scenario, protocol };
  const ticks = hasPeriodicTimers(scenario) ? (scenario.bounds.ticks ?? DEFAULT_TICKS) : undefined;
  return { ...job, scenario: { ...scenario, bounds: { ...scenario.bounds, ticks } } };
}
