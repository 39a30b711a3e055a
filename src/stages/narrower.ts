// An attacker with very many options can drown a search before it meets a short attack. So random runs go first, and then
// narrower versions of it, for a bounded amount of work. They find attacks, and leave proofs for the case
// that a limit stops the whole search.
import { retold } from '../counterexample/follow.js';
import { gridOf } from '../counterexample/format.js';
import { type Job, onFittingGrid, sizesUpTo } from '../job/job.js';
import type { Property } from '../model/property.js';
import { firstRelay, hasForger, type Scenario } from '../network/scenario.js';
import type { Budget, Limits } from '../search/budget.js';
import { Stopped } from '../support/errors.js';
import { resultOf } from '../verdict/describe.js';
import type { Report, Result } from '../verdict/result.js';
import { MINIMISING_SHARE } from '../verify/evidence.js';
import { explore, type Listener, verify } from '../verify/verify.js';
import { covers, narrowingsOf, settingsOf, withNarrowerProofs } from './narrower-proofs.js';
import { propertiesWhere, resultFor, type Stage, withResults } from './stage.js';

/** For each narrower attacker: until an attack is found, and then for one on fewer nodes. */
const FIRST: Limits = { states: 40_000, trials: 80_000 };
const SMALLER: Limits = { states: 10_000, trials: 20_000 };

const SAMPLING = { seed: 1, runs: 400 };
const SAMPLING_SECONDS = 10;
const MINIMISING_SECONDS = 20;

/** A job that wants every topology or every state gains nothing by an early attack. */
const mayDrown = ({ scenario, each, keepGoing }: Job): boolean =>
  !each && !keepGoing && (hasForger(scenario) || narrowingsOf(scenario).length > 0);

const sizeOf = (result: Result | undefined): number => result?.counterexample?.nodes.length ?? Number.POSITIVE_INFINITY;

export const firstLook: Stage = async (job, budget, report) => {
  if (!mayDrown(job)) return report;
  const { sample } = await import('../fuzz/sample.js');
  const plan = { ...SAMPLING, sizes: sizesUpTo(job, 5) };
  const { found } = await sample(
    job,
    plan,
    budget.within({ seconds: Math.min(SAMPLING_SECONDS, budget.secondsLeft / 3) }),
  );
  const attacks = [...found].map(([property, counterexample]) =>
    resultOf(job, property, { verdict: 'violated', counterexample }),
  );
  return withResults(report, attacks);
};

/** The same steps, taken by the attacker as asked for. */
function asAsked(asked: Job, property: Property, narrow: Result): Promise<Result | undefined> {
  const { counterexample: attack, states, failsWithSilentAttacker } = narrow;
  const retell = async (job: Job): Promise<Result | undefined> => {
    const { counterexample } = retold(job.scenario, property, attack!);
    return (
      counterexample &&
      resultOf(job, property, { verdict: 'violated', states, counterexample, failsWithSilentAttacker })
    );
  };
  return onFittingGrid(asked, retell, gridOf(attack!));
}

/** It also looks for attacks that are smaller than those of the random runs. */
export function narrowerAttackers(listener: Listener): Stage {
  return async (job, budget, report) => {
    if (!mayDrown(job)) return report;
    const sampled = propertiesWhere(job, report, ({ counterexample }) => counterexample);
    const found = new Map<Property, Result>();
    let cleared = report;
    // Once each property in question has an attack, a smaller one is worth only a little time.
    const minimising = budget.limits.endsAt
      ? budget.share(MINIMISING_SHARE)
      : budget.within({ seconds: MINIMISING_SECONDS });

    async function look(scenario: Scenario, properties: Property[], nodes: number, effort: Limits): Promise<void> {
      if (properties.length === 0) return;
      const own = (properties.every((each) => sampled.includes(each)) ? minimising : budget).within(effort);
      const { results } = await verify({ ...job, scenario, properties, nodes }, own, listener);
      cleared = withNarrowerProofs(cleared, job, scenario, results);
      for (const narrow of results.filter(({ counterexample }) => counterexample)) {
        const property = properties.find(({ id }) => id === narrow.property)!;
        const result = await asAsked(job, property, narrow);
        if (result) found.set(property, result);
        // The other properties may have used up the work that its trace needed to become small.
        if (narrow.counterexample!.minimality === 'unproved' && properties.length > 1)
          await look(scenario, [property], nodes, effort);
      }
    }

    const open = (): Property[] => job.properties.filter((property) => !found.has(property));
    for (const scenario of [...narrowingsOf(job.scenario), job.scenario]) {
      for (let size = firstRelay(scenario) + 1; size <= job.nodes && !job.given; size++) {
        const ofSize = job.properties.filter((property) => sizeOf(found.get(property)) === size);
        await look(scenario, ofSize, size - 1, SMALLER);
      }
      if (scenario !== job.scenario) await look(scenario, open(), job.nodes, FIRST);
    }
    const unmatched = sampled.filter((property) => !found.has(property));
    const { attacks: exact } = await explore({ ...job, properties: unmatched }, minimising, listener);
    const isNoLarger = (result: Result): boolean =>
      sizeOf(result) <= sizeOf(resultFor(report, { id: result.property }));
    return withResults(cleared, [...found.values(), ...exact].filter(isNoLarger));
  };
}

/** Under a time limit, each size is finished against the narrower attackers before the whole one has its turn. */
export class NarrowerFirst {
  constructor(
    private readonly job: Job,
    private readonly budget: Budget,
    /** With the proofs and attacks so far. */
    public report: Report,
  ) {}

  readonly beforeSize = async (nodes: number, open: readonly Property[]): Promise<void> => {
    const { job, budget } = this;
    if (!mayDrown(job) || budget.limits.endsAt === undefined) return;
    const hasAttack = (property: Property): boolean => resultFor(this.report, property).counterexample !== undefined;
    for (const scenario of narrowingsOf(job.scenario)) {
      const set = settingsOf(job, scenario);
      const properties = open.filter((each) => !hasAttack(each) && !covers(resultFor(this.report, each), set, nodes));
      if (properties.length === 0 || budget.isOver) continue;
      // Some are nearly as large as the whole attacker, and must leave it time.
      const { results } = await verify(
        { ...job, scenario, properties, nodes },
        budget.within({ seconds: budget.secondsLeft / 4 }),
      );
      this.report = withNarrowerProofs(this.report, job, scenario, results);
      for (const [i, narrow] of results.entries()) {
        const attack = narrow.counterexample && (await asAsked(job, properties[i]!, narrow));
        if (attack) this.report = withResults(this.report, [attack]);
      }
      if (results.some(({ advice }) => advice)) break;
    }
    if (open.every(hasAttack)) throw new Stopped('states', 'a narrower attacker has won');
  };
}
