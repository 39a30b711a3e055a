import type { Property } from '../model/property.js';
import { firstRelay, type Scenario } from '../network/scenario.js';
import type { Reduction } from '../search/lazy/reductions.js';
import { relayNames, type Topology } from '../topology/graph.js';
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
  readonly without?: readonly Reduction[];
}

export function namesAt({ roles, scenario }: Job, size: number): string[] {
  return [...roles, ...relayNames(size - firstRelay(scenario), roles)];
}

export function inline({ nodes, links }: Topology): string {
  return links.map(([a, b]) => `${nodes[a]}-${nodes[b]}`).join(',');
}
