// From a violation on a large network to the smallest counterexample within reach.
import { follow } from '../../counterexample/follow.js';
import type { Minimality } from '../../counterexample/format.js';
import { shortest } from '../../counterexample/minimise.js';
import { record } from '../../counterexample/record.js';
import { oracleOf, type RandomSearch } from '../../fuzz/random-search.js';
import { isSmaller, type Witness } from '../../fuzz/shrink.js';
import type { Job } from '../../job/job.js';
import type { Property } from '../../model/property.js';
import { hasForger } from '../../network/scenario.js';
import type { Budget } from '../../search/budget.js';
import { Sweep } from '../../search/sweep/sweep.js';
import { unlessStopped } from '../../support/errors.js';
import type { Result, Size } from '../../verdict/result.js';
import { type Evidence, failsWithSilentAttacker } from '../../verify/evidence.js';
import { search } from '../chains.js';

export interface Reduced extends Evidence {
  readonly found: Size;
  readonly shrunk?: Size;
}

/** The limits count work, so that a seed gives the same result on any machine. */
const SHRINKING = { states: 1_000_000 };
const ALL_NETWORKS_STATES = 1_000_000;
const ONE_NETWORK_STATES = 200_000;
/** Past this size a search of one network does not get far. */
const SEARCHABLE_NODES = 16;

/** A state takes far longer where an attacker may forge any frame. */
const costOf = ({ scenario }: Job): number => (hasForger(scenario) ? 10 : 1);

const sizeOf = ({ nodes, run }: Witness): Size => ({
  nodes: nodes.length,
  links: run.links.length,
  steps: run.steps.length - 1,
});

/** Searches every network up to the size reached. */
async function searchBelow(job: Job, property: Property, nodes: number, budget: Budget): Promise<Result> {
  const own = budget.within({ states: ALL_NETWORKS_STATES / costOf(job) });
  const result = (await search({ ...job, nodes, properties: [property] }, own)).results[0]!;
  if (result.complete && result.verdict !== 'violated' && result.verdict !== 'inconclusive')
    throw new Error(`the engines disagree: only the random search violates ${property.id} on ${nodes} nodes`);
  return result;
}

async function evidenceOf(
  { scenario }: Job,
  property: Property,
  { nodes, run }: Witness,
  minimality: Minimality,
): Promise<Evidence> {
  const counterexample = record(scenario, property, nodes, run, minimality);
  if (nodes.length > SEARCHABLE_NODES) return { counterexample };
  return {
    counterexample,
    failsWithSilentAttacker: await failsWithSilentAttacker(scenario, property, nodes.length, run),
  };
}

export async function asFound(job: Job, property: Property, witness: Witness): Promise<Reduced> {
  return { found: sizeOf(witness), ...(await evidenceOf(job, property, witness, 'unproved')) };
}

/** A limit that stops the shrinking costs minimality, never the violation. */
export async function reduce(
  random: RandomSearch,
  property: Property,
  witness: Witness,
  budget: Budget,
): Promise<Reduced> {
  const { job } = random;
  const shrink = (from: Witness) => random.shrink(oracleOf(property), from, budget.within(SHRINKING));
  let { least, isLocal } = await shrink(witness);
  const sizes = { found: sizeOf(witness), shrunk: sizeOf(least) };
  if (!job.given && !budget.isOver) {
    const { counterexample, failsWithSilentAttacker } = await searchBelow(job, property, least.nodes.length, budget);
    if (counterexample?.minimality === 'minimal') return { ...sizes, counterexample, failsWithSilentAttacker };
    const run = counterexample && follow(job.scenario, property, counterexample).run;
    const other = run && { nodes: counterexample.nodes, run };
    if (other && isSmaller(other, least)) ({ least, isLocal } = await shrink(other));
  }

  const { nodes, run } = least;
  const isSearchable = !budget.isOver && nodes.length <= SEARCHABLE_NODES && run.cycleStart === undefined;
  const sweep = isSearchable && new Sweep(random.networks.states, nodes.length, budget);
  const fewest =
    sweep && (await unlessStopped(shortest(sweep, property, run, budget, ONE_NETWORK_STATES / costOf(job))));
  const minimality = job.given && fewest ? 'shortest' : isLocal ? 'locally-minimal' : 'unproved';
  return { ...sizes, ...(await evidenceOf(job, property, { nodes, run: fewest || run }, minimality)) };
}
