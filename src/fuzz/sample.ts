// A short random search for attacks: the quickest way to one where the attacker has very many options.
import type { Counterexample } from '../counterexample/format.js';
import { record } from '../counterexample/record.js';
import { type Job, onFittingGrid } from '../job/job.js';
import type { Property } from '../model/property.js';
import { lacking } from '../monitor/monitor.js';
import type { NodeStates } from '../network/node-states.js';
import type { Budget } from '../search/budget.js';
import type { FixedNetwork, Path } from '../search/fixed-network.js';
import { type Oracle, oracleOf, type Plan, RandomSearch } from './random-search.js';

export interface Sample {
  /** The first wanted violation of each property, shrunk. */
  readonly found: ReadonlyMap<Property, Counterexample>;
  readonly runs: number;
  readonly states: NodeStates;
  /** Whether a limit ended it before its last run. */
  readonly isCut: boolean;
}

const SHRINKING = { states: 15_000 };

/** Says which violations are worth having. */
export interface Filter {
  asFound(property: Property, run: Path, network: FixedNetwork, names: readonly string[]): boolean;
  asShrunk(found: Counterexample): boolean;
}

const ANY: Filter = { asFound: () => true, asShrunk: () => true };
/** How many violations of one property may shrink to one that is not wanted. */
const MAX_UNWANTED = 4;

function filtered(property: Property, isWanted: Filter): ReturnType<typeof oracleOf> {
  const judge: Oracle['judge'] = ({ outcomes }, network, names) => {
    const { violation } = outcomes.get(property)!;
    return violation && isWanted.asFound(property, violation, network, names) ? violation : undefined;
  };
  return { property, judge };
}

export function sample(asked: Job, plan: Plan, budget: Budget, isWanted = ANY): Promise<Sample> {
  return onFittingGrid(asked, async (job) => {
    const search = new RandomSearch(job, plan, budget.within());
    const oracles = job.properties
      .filter((property) => !lacking(property, job.scenario))
      .map((property) => filtered(property, isWanted));
    const found = new Map<Property, Counterexample>();
    const unwanted: Property[] = [];
    const stopped = await search.run(oracles, {
      async onFailure({ property }, witness) {
        const { least, isLocal } = await search.shrink(oracleOf(property), witness, budget.within(SHRINKING));
        const minimality = isLocal && !job.given ? 'locally-minimal' : 'unproved';
        const shrunk = record(job.scenario, property, least.nodes, least.run, minimality);
        if (isWanted.asShrunk(shrunk)) found.set(property, shrunk);
        else unwanted.push(property);
      },
      staysOpen: ({ property }) =>
        !found.has(property) && unwanted.filter((each) => each === property).length < MAX_UNWANTED,
    });
    return { found, runs: search.runs, states: search.networks.states, isCut: stopped !== undefined };
  });
}
