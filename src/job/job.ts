import type { Configured } from '../model/definition.js';
import type { Property } from '../model/property.js';
import {
  type Bounds,
  DEFAULT_TICKS,
  firstRelay,
  hasPeriodicTimers,
  range,
  type Scenario,
} from '../network/scenario.js';
import { OffGrid } from '../network/time-grid.js';
import type { Reduction } from '../search/lazy/reductions.js';
import { byIndex, type NamedTopology, relayNames, type Topology } from '../topology/graph.js';
import type { Given } from './placements.js';

/** A question, with every option resolved. */
export interface Job {
  readonly scenario: Scenario;
  /** The names of the nodes that have a role, in the scenario's order. */
  readonly roles: readonly string[];
  readonly properties: readonly Property[];
  /** What a reader should know of the question. */
  readonly notes?: readonly string[];
  /** If only some properties allow for losses: the bounds of those. */
  readonly tolerantBounds?: Bounds;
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

/** The reverse of `inline`, for a network that a search of the job has listed. */
export function listedNetwork(job: Job, text: string): NamedTopology {
  const links = text.split(',').map((link) => link.split('-') as [string, string]);
  return { nodes: namesAt(job, new Set(links.flat()).size), links };
}

/** The job on the network of an attack alone, whose nodes are in the scenario's order. */
export function onNetwork(job: Job, attack: NamedTopology): Job {
  const nodes = attack.nodes.length;
  const given = { label: "the attack's network", nodes, notes: [], placements: () => [byIndex(attack)] };
  return { ...job, nodes, given };
}

export const withBounds = (job: Job, bounds: Partial<Bounds>): Job => ({
  ...job,
  scenario: { ...job.scenario, bounds: { ...job.scenario.bounds, ...bounds } },
});

/** A job for each set of bounds that its properties have. */
export function partsOf({ tolerantBounds, ...job }: Job): Job[] {
  if (!tolerantBounds) return [job];
  const those = (tolerates: boolean): Property[] =>
    job.properties.filter((each) => (each.tolerates === true) === tolerates);
  const parts = [
    { ...job, properties: those(false) },
    { ...withBounds(job, tolerantBounds), properties: those(true) },
  ];
  return parts.filter(({ properties }) => properties.length > 0);
}

/** The same question about another protocol. */
export function withProtocol(job: Job, protocol: Configured): Job {
  const scenario = { ...job.scenario, protocol };
  const ticks = hasPeriodicTimers(scenario) ? (scenario.bounds.ticks ?? DEFAULT_TICKS) : undefined;
  return { ...job, scenario: { ...scenario, bounds: { ...scenario.bounds, ticks } } };
}

/** Runs `work` on ever finer steps of time, until they fit every timer that it meets. */
export async function onFittingGrid<R>(job: Job, work: (job: Job) => Promise<R>, grid = job.scenario.grid): Promise<R> {
  try {
    return await work({ ...job, scenario: { ...job.scenario, grid } });
  } catch (error) {
    if (error instanceof OffGrid) return onFittingGrid(job, work, error.grid);
    throw error;
  }
}

/** The sizes from that of the roles up to `most`, and no larger than the job's. */
export function sizesUpTo({ roles, nodes }: Job, most: number): number[] {
  return range(Math.max(Math.min(nodes, most), roles.length) + 1).slice(roles.length);
}
