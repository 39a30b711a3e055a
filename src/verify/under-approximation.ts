// An attacker with very many options can drown a search before it meets a short attack. So random runs go first, and then
// narrower versions of it, for a bounded number of states. They can only find attacks: `holds` always comes from the attacker as asked for.
import { follow } from '../counterexample/follow.js';
import type { Counterexample } from '../counterexample/format.js';
import { record } from '../counterexample/record.js';
import type { Configured } from '../model/definition.js';
import type { Property } from '../model/property.js';
import { same } from '../model/tables.js';
import { firstRelay, hasForger, range, type Scenario } from '../network/scenario.js';
import type { Budget } from '../search/budget.js';
import type { Link } from '../topology/graph.js';
import { resultOf } from './describe.js';
import { MINIMISING_SHARE } from './evidence.js';
import type { Job } from './job.js';
import { type Report, type Result, reportOf } from './result.js';

type Search = (job: Job, budget: Budget) => Promise<Report>;

interface Effort {
  readonly states: number;
  readonly trials: number;
}

/** For each narrower attacker: until an attack is found, and then for one on fewer nodes. */
const FIRST: Effort = { states: 40_000, trials: 40_000 };
const SMALLER: Effort = { states: 10_000, trials: 10_000 };

const SAMPLING = { seed: 1, runs: 400 };
const SAMPLING_SECONDS = 10;
const MINIMISING_SECONDS = 20;

/** The scenarios with narrower attackers, cheapest first. */
export function narrowingsOf(scenario: Scenario): Scenario[] {
  const settings = ({ definition, params }: Configured) => definition.narrowings?.(params) ?? [];
  const stages = range(Math.max(0, ...scenario.attackers.map((attacker) => settings(attacker).length)));
  const paramsOf = ({ attackers }: Scenario): unknown => attackers.map(({ params }) => params);
  const all = stages.map((stage) => ({
    ...scenario,
    attackers: scenario.attackers.map((each) => ({ ...each, params: { ...each.params, ...settings(each)[stage] } })),
  }));
  return all.filter(
    (each, i) => ![scenario, ...all.slice(0, i)].some((other) => same(paramsOf(other), paramsOf(each))),
  );
}

/** The same steps, taken by the attacker as asked for. */
function retold(scenario: Scenario, property: Property, found: Counterexample): Counterexample | undefined {
  const { nodes } = found;
  const links = found.links.map(([a, b]): Link => [nodes.indexOf(a), nodes.indexOf(b)]);
  const { run } = follow(scenario, property, nodes, links, found);
  return run && record(scenario, property, nodes, run, 'unproved');
}

export async function withUnderApproximation(job: Job, budget: Budget, search: Search): Promise<Report> {
  const stages = narrowingsOf(job.scenario);
  if (job.each || job.keepGoing || job.isDirect || (stages.length === 0 && !hasForger(job.scenario)))
    return search(job, budget);
  const found = new Map<Property, Result>();
  const { sample, smallSizes } = await import('./sampling.js');
  const { found: sampled } = await sample(
    job,
    { ...SAMPLING, sizes: smallSizes(job, 5) },
    budget.within({ seconds: SAMPLING_SECONDS }),
  );
  // Once each property in question has an attack, a smaller one is worth only a little time.
  const minimising = budget.within({
    seconds: budget.limits.seconds ? budget.limits.seconds * MINIMISING_SHARE : MINIMISING_SECONDS,
  });
  let states = 0;

  async function briefly(
    part: Pick<Job, 'scenario' | 'properties' | 'nodes'>,
    effort: Effort,
  ): Promise<readonly Result[]> {
    const isMinimising = part.properties.every((property) => sampled.has(property));
    const own = (isMinimising ? minimising : budget).within({ states: effort.states });
    const { results } = await search(
      { ...job, ...part, scenario: { ...part.scenario, maxTrials: effort.trials } },
      own,
    );
    states += own.states;
    return results;
  }

  async function tryNarrower(scenario: Scenario, properties: Property[], nodes: number, effort: Effort): Promise<void> {
    const results = await briefly({ scenario, properties, nodes }, effort);
    for (const [i, property] of properties.entries()) {
      let result = results[i]!;
      // The other properties may have used up the states that its trace needed to become small.
      if (result.counterexample?.minimality === 'unproved' && properties.length > 1) {
        const [alone] = await briefly({ scenario, properties: [property], nodes }, effort);
        if (alone!.counterexample) result = alone!;
      }
      const counterexample = result.counterexample && retold(job.scenario, property, result.counterexample);
      if (!counterexample) continue;
      const { failsWithSilentAttacker } = result;
      found.set(
        property,
        resultOf(job, property, { verdict: 'violated', states, counterexample, failsWithSilentAttacker }),
      );
    }
  }

  const open = (): Property[] => job.properties.filter((property) => !found.has(property));
  const sizeOf = (property: Property): number | undefined => found.get(property)?.counterexample?.nodes.length;
  for (const scenario of [...stages, job.scenario]) {
    for (let size = firstRelay(scenario) + 1; size <= job.nodes && !job.given; size++) {
      const properties = job.properties.filter((property) => sizeOf(property) === size);
      if (properties.length > 0) await tryNarrower(scenario, properties, size - 1, SMALLER);
    }
    if (scenario !== job.scenario && open().length > 0) await tryNarrower(scenario, open(), job.nodes, FIRST);
  }
  const unmatched = [...sampled.keys()].filter((property) => !found.has(property));
  const exact =
    unmatched.length > 0 ? (await search({ ...job, properties: unmatched }, minimising.within({}))).results : [];
  for (const [i, result] of exact.entries()) if (result.counterexample) found.set(unmatched[i]!, result);
  for (const [property, counterexample] of sampled) {
    if ((sizeOf(property) ?? Number.POSITIVE_INFINITY) > counterexample.nodes.length)
      found.set(property, resultOf(job, property, { verdict: 'violated', states, counterexample }));
  }
  const properties = open();
  const rest = await search({ ...job, properties }, budget);
  const results = job.properties.map((property) => found.get(property) ?? rest.results[properties.indexOf(property)]!);
  return reportOf(results, rest.notes);
}
