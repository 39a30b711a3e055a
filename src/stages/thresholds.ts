// Looks for a threshold that lost frames can push a counter past, many packets or discoveries away.

import { retold } from '../counterexample/follow.js';
import { record } from '../counterexample/record.js';
import { type Job, namesAt, withBounds } from '../job/job.js';
import type { NodeStates } from '../network/node-states.js';
import { classesOf, isAttacker, range, type Scenario } from '../network/scenario.js';
import type { Budget } from '../search/budget.js';
import { climb } from '../search/climb.js';
import { FixedNetwork } from '../search/fixed-network.js';
import { connectedGraphs } from '../topology/enumerate.js';
import type { Link, Topology } from '../topology/graph.js';
import { resultOf } from '../verdict/describe.js';
import type { Result } from '../verdict/result.js';
import { countersOf } from './counters.js';
import { fittedTo, type Widening } from './widenings.js';

const FAR = 20;
/** To list the topologies of more would take longer than the look. */
const MAX_NODES = 5;
/** A counter may count packets, or discoveries. */
export const FAR_BOUNDS = [
  { packets: FAR, rounds: 1, losses: FAR, sends: 'quiet' },
  { packets: 1, rounds: FAR, losses: FAR },
] as const;

/** One relay is enough to be counted against. First come sparse networks, and those where the attackers are out of the way. */
function topologiesOf(job: Job): Topology[] {
  const { scenario, given, roles } = job;
  if (given) return [...given.placements()];
  const size = Math.min(job.nodes, roles.length + 1);
  if (size > MAX_NODES) return [];
  const isInTheWay = (link: Link): boolean =>
    link.some((node) => isAttacker(scenario, node)) && !link.includes(scenario.flows[0]![1]);
  const rankOf = (links: readonly Link[]): number => links.length + size * links.filter(isInTheWay).length;
  const graphs = [...connectedGraphs(classesOf(scenario, size))].sort((a, b) => rankOf(a) - rankOf(b));
  return graphs.map((links) => ({ nodes: namesAt(job, size), links }));
}

/** The first attack that it finds, under the bounds that this needs. */
export async function pastThreshold(
  asked: Job,
  bounds: (typeof FAR_BOUNDS)[number],
  cacheFor: (scenario: Scenario) => NodeStates,
  budget: Budget,
): Promise<{ widening: Widening; attack: Result } | undefined> {
  const job = withBounds(asked, bounds);
  const states = cacheFor(job.scenario);
  const before = states.effort;
  budget.learning = () => states.effort - before;
  for (const { nodes, links } of topologiesOf(job)) {
    const network = new FixedNetwork(states, nodes.length, links);
    const readingOf = (row: Int32Array): string =>
      range(nodes.length)
        .map((node) => countersOf(states, row[node]!))
        .join(';');
    const [property, run] = (await climb(network, job.properties, readingOf, budget)) ?? [];
    if (!property || !run) continue;
    const far = record(job.scenario, property, nodes, run, 'unproved');
    const widening = fittedTo(job, far);
    const { counterexample } = retold(widening.job.scenario, property, far);
    if (counterexample)
      return { widening, attack: resultOf(widening.job, property, { verdict: 'violated', counterexample }) };
  }
  return undefined;
}
