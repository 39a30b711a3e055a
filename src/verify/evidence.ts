// From "an engine saw a violation" to a counterexample that may be shown.

import type { Counterexample, Minimality } from '../counterexample/format.js';
import { resultOn, shortest, smallest } from '../counterexample/minimise.js';
import { record } from '../counterexample/record.js';
import { defineAttacker } from '../model/attacker.js';
import type { Property } from '../model/property.js';
import { NodeStates } from '../network/node-states.js';
import type { Scenario } from '../network/scenario.js';
import { Budget } from '../search/budget.js';
import type { Path } from '../search/fixed-network.js';
import type { SearchResult } from '../search/search-result.js';
import { Sweep } from '../search/sweep/sweep.js';
import { unlessStopped } from '../support/errors.js';

export interface Evidence {
  readonly counterexample: Counterexample;
  readonly failsWithSilentAttacker?: boolean;
}

/** Of a time limit, what may go into making one counterexample smaller. */
export const MINIMISING_SHARE = 0.25;
/** On a large network, the shortest run may be out of reach where a longer one is known. */
const SHORTEST_RUN_STATES = 3_000_000;
/** For work on one network that must not hold up the result. */
const ASIDE = { states: 500_000 };

/** For control runs: an attacker that sends nothing. */
export const SILENT = { definition: defineAttacker({ id: 'silent' }).definition, params: {} };

export async function failsWithSilentAttacker(
  scenario: Scenario,
  property: Property,
  nodes: number,
  run: Path,
): Promise<boolean | undefined> {
  if (scenario.attackers.length === 0) return undefined;
  const states = new NodeStates({ ...scenario, attackers: scenario.attackers.map(() => SILENT) });
  const searched = await unlessStopped(resultOn(new Sweep(states, nodes, new Budget(ASIDE)), run.links, property));
  return searched?.violation ? true : searched && !searched.doubt ? false : undefined;
}

/** `scope` says whether other topologies of this size may take the place of the violation's. */
export async function gatherEvidence(
  states: NodeStates,
  property: Property,
  names: readonly string[],
  violation: NonNullable<SearchResult['violation']>,
  scope: 'size' | 'topology',
  budget: Budget,
): Promise<Evidence | undefined> {
  async function best(): Promise<[Path | undefined, Minimality]> {
    const sweep = new Sweep(states, names.length, budget);
    if (scope === 'topology')
      return [
        violation.run && (await shortest(sweep, property, violation.run, budget, SHORTEST_RUN_STATES)),
        'shortest',
      ];
    const { run, isProved } = await smallest(sweep, property, budget);
    if (!run)
      throw new Error(`the engines disagree: the sweep finds no violation of ${property.id} on ${names.length} nodes`);
    return [run, isProved ? 'minimal' : 'shortest'];
  }
  async function any(): Promise<Path | undefined> {
    const sweep = new Sweep(states, names.length, new Budget({ ...ASIDE, trials: budget.limits.trials }));
    return violation.run ?? (await resultOn(sweep, violation.links, property)).violation?.run;
  }

  const [least, minimality] = (await unlessStopped(best())) ?? [];
  const run = least ?? (await unlessStopped(any()));
  if (!run) return undefined;
  return {
    counterexample: record(states.scenario, property, names, run, least ? minimality! : 'unproved'),
    failsWithSilentAttacker: await failsWithSilentAttacker(states.scenario, property, names.length, run),
  };
}
