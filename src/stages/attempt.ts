// Tries a saved attack on a job's one network.
import { retold } from '../counterexample/follow.js';
import { type Counterexample, gridOf } from '../counterexample/format.js';
import { type Job, onFittingGrid } from '../job/job.js';
import { canImprovise, improvisingJob } from '../load/improvise.js';
import type { Property } from '../model/property.js';
import { lacking } from '../monitor/monitor.js';
import { NodeStates } from '../network/node-states.js';
import type { Budget } from '../search/budget.js';
import { explaining } from '../verdict/broken-model.js';
import type { ReadingResult } from '../verdict/result.js';
import { search } from './chains.js';

export interface Replay {
  /** `fixed` only if the property is proved on the attack's whole network, and not vacuously. */
  readonly outcome: 'works' | 'fixed' | 'inconclusive';
  readonly detail: string;
  /** The attack as it runs now. */
  readonly counterexample?: Counterexample;
}

/** With the verdict on the attack's network. */
type Attempt = Replay & Omit<ReadingResult, 'set'>;

async function tryOnGrid(stored: Counterexample, job: Job, budget: Budget): Promise<Attempt> {
  const { scenario, given } = job;
  const [property] = job.properties as [Property];
  const lack = lacking(property, scenario);
  if (lack)
    return { verdict: 'not-applicable', outcome: 'inconclusive', detail: `${property.id} no longer applies: ${lack}` };
  const [network] = given!.placements();
  if (!network)
    return { verdict: 'inconclusive', outcome: 'inconclusive', detail: "its network does not join a flow's ends" };

  const where = { states: new NodeStates(scenario), names: network.nodes };
  const followed = await explaining(where, async () => retold(scenario, property, stored, network));
  if (followed.counterexample) {
    const detail = `the saved steps still violate ${property.id}`;
    return { verdict: 'violated', sameSteps: true, outcome: 'works', detail, counterexample: followed.counterexample };
  }
  const why =
    followed.misfit === undefined ? 'the saved steps no longer violate it' : `step ${followed.misfit} no longer fits`;
  const { verdict, counterexample, reason } = (await search(job, budget)).results[0]!;
  if (counterexample) {
    const detail = `${why}, but another run on the same network violates ${property.id}`;
    return { verdict, sameSteps: false, outcome: 'works', detail, counterexample };
  }
  if (verdict === 'inconclusive')
    return { verdict, outcome: verdict, detail: `${why}, and a search of the network did not finish: ${reason}` };
  if (verdict !== 'holds')
    return { verdict, outcome: 'inconclusive', detail: `${why}, but that shows nothing: ${reason}` };
  return { verdict, outcome: 'fixed', detail: `${why}, and no run on the same network violates ${property.id}` };
}

/** Follows the steps of an attack, and if they no longer violate, searches the job's one network. */
export function tryAttack(stored: Counterexample, job: Job, budget: Budget): Promise<Attempt> {
  return onFittingGrid(job, (fitted) => tryOnGrid(stored, fitted, budget), gridOf(stored));
}

/** A script loses to any change that it cannot speak. So `fixed` stands only if it also loses when it improvises. */
export async function testFix(fixed: Replay, stored: Counterexample, job: Job, budget: Budget): Promise<Replay> {
  if (!canImprovise(job) || ![stored.start, ...stored.steps].some(({ forged }) => forged)) return fixed;
  const { verdict, counterexample, reason } = (await search(await improvisingJob(job), budget)).results[0]!;
  const loses = 'the script as it was saved now loses';
  if (counterexample)
    return { outcome: 'works', detail: `${loses}, but wins on the same network once it improvises`, counterexample };
  if (verdict !== 'inconclusive') return fixed;
  return {
    outcome: 'inconclusive',
    detail: `${loses}, but the search in which it improvises did not finish: ${reason}`,
  };
}
