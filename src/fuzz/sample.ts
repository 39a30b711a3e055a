// A short random search for attacks: the quickest way to one where the attacker has very many options.
import type { Counterexample } from '../counterexample/format.js';
import { record } from '../counterexample/record.js';
import { type Job, onFittingGrid } from '../job/job.js';
import type { Property } from '../model/property.js';
import { lacking } from '../monitor/monitor.js';
import type { NodeStates } from '../network/node-states.js';
import type { Budget } from '../search/budget.js';
import { oracleOf, type Plan, RandomSearch } from './random-search.js';

export interface Sample {
  /** The first violation of each property, shrunk. */
  readonly found: ReadonlyMap<Property, Counterexample>;
  readonly runs: number;
  readonly states: NodeStates;
  /** Whether a limit ended it before its last run. */
  readonly isCut: boolean;
}

const SHRINKING = { states: 15_000 };

export function sample(asked: Job, plan: Plan, budget: Budget): Promise<Sample> {
  return onFittingGrid(asked, async (job) => {
    const search = new RandomSearch(job, plan, budget.within());
    const oracles = job.properties.filter((property) => !lacking(property, job.scenario)).map(oracleOf);
    const found = new Map<Property, Counterexample>();
    const stopped = await search.run(oracles, {
      async onFailure(oracle, witness) {
        const { least, isLocal } = await search.shrink(oracle, witness, budget.within(SHRINKING));
        const minimality = isLocal && !job.given ? 'locally-minimal' : 'unproved';
        found.set(oracle.property, record(job.scenario, oracle.property, least.nodes, least.run, minimality));
      },
    });
    return { found, runs: search.runs, states: search.networks.states, isCut: stopped !== undefined };
  });
}
