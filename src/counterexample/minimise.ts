// The fewest links, then the fewest steps. It searches afresh, so the result does not depend on who found the fault.
import type { Property } from '../model/property.js';
import { classesOf } from '../network/scenario.js';
import type { Budget } from '../search/budget.js';
import type { Path } from '../search/fixed-network.js';
import { NOTHING_FOUND, type SearchResult } from '../search/search-result.js';
import { runOf, StateGraph } from '../search/sweep/state-graph.js';
import type { Sweep } from '../search/sweep/sweep.js';
import { connectedGraphs } from '../topology/enumerate.js';
import type { Link } from '../topology/graph.js';

export async function resultOn(sweep: Sweep, links: readonly Link[], property: Property): Promise<SearchResult> {
  const found = [NOTHING_FOUND];
  await sweep.one(links, [property], false, found);
  return found[0]!;
}

/** The shortest run on the topology of `run`, or nothing if that takes more than `maxStates` to find. */
export async function shortest(
  { network }: Sweep,
  property: Property,
  run: Path,
  budget: Budget,
  maxStates?: number,
): Promise<Path | undefined> {
  if (run.cycleStart !== undefined) return run;
  network.links.set(run.links);
  const turns = await new StateGraph(network, budget).search(network.monitor(property), { maxStates });
  return turns && runOf(network, turns);
}

/** The smallest violation among the topologies of the sweep's size, and whether each smaller one is known to have none. */
export async function smallest(
  sweep: Sweep,
  property: Property,
  budget: Budget,
): Promise<{ run?: Path; isProved: boolean }> {
  const { scenario, size } = sweep.network;
  let [best, isProved]: [Path | undefined, boolean] = [undefined, true];
  for (const links of connectedGraphs(classesOf(scenario, size))) {
    if (best && links.length > best.links.length) break;
    const { violation, doubt } = await resultOn(sweep, links, property);
    isProved &&= violation !== undefined || doubt !== 'queue';
    const run = violation && (await shortest(sweep, property, violation.run!, budget));
    if (run && (!best || run.steps.length < best.steps.length)) best = run;
  }
  return { run: best, isProved };
}
