// From a violation on a large network to the smallest counterexample within reach.
import type fc from 'fast-check';
import { follow } from '../../counterexample/follow.js';
import type { Counterexample, Minimality } from '../../counterexample/format.js';
import { shortest } from '../../counterexample/minimise.js';
import { record } from '../../counterexample/record.js';
import { shrinkWithFastCheck } from '../../counterexample/shrink/first-pass.js';
import { isSmaller, Shrinker, violationOf, type Witness } from '../../counterexample/shrink/shrinker.js';
import type { Property } from '../../model/property.js';
import { hasForger } from '../../network/scenario.js';
import { Budget } from '../../search/budget.js';
import type { NetworkCache } from '../../search/random/network-cache.js';
import { RandomScheduler } from '../../search/random/random-scheduler.js';
import type { Schedule } from '../../search/random/schedule.js';
import { walk } from '../../search/random/walk.js';
import { Sweep } from '../../search/sweep/sweep.js';
import type { Link, Topology } from '../../topology/graph.js';
import { type Evidence, failsWithSilentAttacker, unlessStopped } from '../evidence.js';
import { type Job, namesAt } from '../job.js';
import type { Result, Size } from '../result.js';
import { verify } from '../verify.js';

export interface Reduced extends Evidence {
  readonly found: Size;
  readonly shrunk?: Size;
}

interface Work {
  readonly job: Job;
  readonly property: Property;
  readonly networks: NetworkCache;
  readonly budget: Budget;
  /** Where the violation came from. */
  readonly topologies: fc.Arbitrary<Topology>;
  readonly schedule: Schedule;
}

/** The limits of the exhaustive pass. They count states, so that a seed gives the same result on any machine. */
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

async function cutDown(
  { job, property, networks, budget, topologies, schedule }: Work,
  shrinker: Shrinker,
): Promise<boolean> {
  if (job.given) await shrinker.cutSteps();
  else {
    const { nodes, run } = shrinker.best;
    await shrinkWithFastCheck(topologies, { nodes, links: run.links }, async (topology) => {
      if (budget.isSliceOver) await budget.pause();
      const testNetwork = networks.testNetwork(topology);
      const { violation } = walk(
        testNetwork,
        [property],
        new RandomScheduler(testNetwork.network, topology.nodes, schedule),
      ).outcomes[0]!;
      if (violation) shrinker.best = { nodes: topology.nodes, run: violation };
      return violation !== undefined;
    });
    await shrinker.cutNetwork();
  }
  return !shrinker.isSpent;
}

/** Searches every network up to the size reached. */
async function searchBelow({ job, property, budget }: Work, nodes: number): Promise<Result> {
  const { seconds } = budget.limits;
  const limits = {
    ...budget.limits,
    seconds: seconds && seconds - budget.seconds,
    states: ALL_NETWORKS_STATES / costOf(job),
  };
  const [result] = (await verify({ ...job, nodes, properties: [property] }, new Budget(limits))).results;
  if (result!.complete && result!.verdict !== 'violated' && result!.verdict !== 'inconclusive')
    throw new Error(`the engines disagree: only the random search violates ${property.id} on ${nodes} nodes`);
  return result!;
}

function witnessOf({ job, property }: Work, counterexample: Counterexample): Witness {
  const { nodes } = counterexample;
  const links = counterexample.links.map(([a, b]): Link => [nodes.indexOf(a), nodes.indexOf(b)]);
  return { nodes, run: follow(job.scenario, property, nodes, links, counterexample).run! };
}

async function evidenceOf({ job, property }: Work, { nodes, run }: Witness, minimality: Minimality): Promise<Evidence> {
  const { scenario, given } = job;
  const counterexample = record(scenario, property, given ? nodes : namesAt(job, nodes.length), run, minimality);
  if (nodes.length > SEARCHABLE_NODES) return { counterexample };
  return {
    counterexample,
    failsWithSilentAttacker: await failsWithSilentAttacker(scenario, property, nodes.length, run),
  };
}

/** A limit that stops the shrinking costs minimality, never the violation. */
export async function reduce(work: Work, witness: Witness, shrinks: boolean): Promise<Reduced> {
  const { job, property, networks, budget } = work;
  const found = sizeOf(witness);
  if (!shrinks) return { found, ...(await evidenceOf(work, witness, 'unproved')) };

  const shrinker = new Shrinker(networks, violationOf(property), budget, witness);
  let isLocal = await unlessStopped(cutDown(work, shrinker));
  const sizes = { found, shrunk: sizeOf(shrinker.best) };
  if (!job.given && isLocal !== undefined) {
    const { counterexample, failsWithSilentAttacker } = await searchBelow(work, shrinker.best.nodes.length);
    if (counterexample?.minimality === 'minimal') return { ...sizes, counterexample, failsWithSilentAttacker };
    const other = counterexample && witnessOf(work, counterexample);
    if (other && isSmaller(other, shrinker.best)) {
      shrinker.best = other;
      isLocal = await unlessStopped(shrinker.cutNetwork().then(() => !shrinker.isSpent));
    }
  }

  const { nodes, run } = shrinker.best;
  const isSearchable = isLocal !== undefined && nodes.length <= SEARCHABLE_NODES && run.cycleStart === undefined;
  const search = () =>
    shortest(new Sweep(networks.states, nodes.length, budget), property, run, budget, ONE_NETWORK_STATES / costOf(job));
  const least = isSearchable ? await unlessStopped(search()) : undefined;
  const minimality = job.given && least ? 'shortest' : isLocal ? 'locally-minimal' : 'unproved';
  return { ...sizes, ...(await evidenceOf(work, { nodes, run: least ?? run }, minimality)) };
}
