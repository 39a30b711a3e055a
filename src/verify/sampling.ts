// Random runs on small networks: the quickest way to an attack where the attacker has very many options.
import type { Counterexample } from '../counterexample/format.js';
import { record } from '../counterexample/record.js';
import { Shrinker, violationOf, type Witness } from '../counterexample/shrink/shrinker.js';
import { ModelError } from '../model/model-error.js';
import type { Property } from '../model/property.js';
import { lacking } from '../monitor/monitor.js';
import type { NodeStates } from '../network/node-states.js';
import { hasForger, isAttacker, range } from '../network/scenario.js';
import { onFittingGrid } from '../network/time-grid.js';
import type { Budget } from '../search/budget.js';
import { Corpus } from '../search/random/corpus.js';
import { ForgingScheduler } from '../search/random/forging-scheduler.js';
import { NetworkCache } from '../search/random/network-cache.js';
import { RandomScheduler } from '../search/random/random-scheduler.js';
import { STYLES } from '../search/random/schedule.js';
import { walk } from '../search/random/walk.js';
import { Random } from '../support/random.js';
import { tidyLinks } from '../topology/cuts.js';
import type { Link, Topology } from '../topology/graph.js';
import { drawLinks, SHAPES } from '../topology/shapes.js';
import { explainFault } from './broken-model.js';
import { unlessStopped } from './evidence.js';
import { type Job, namesAt } from './job.js';

export interface Sampling {
  readonly seed: number;
  readonly runs: number;
  /** The sizes to draw from, unless the job has a network. */
  readonly sizes: readonly number[];
  /** See `Bias`. */
  readonly isSelective?: boolean;
  /** As in `Scenario`, for a selective one. */
  readonly maxTrials?: number;
  /** No run starts after this long. Shrinking may go on until the budget ends. */
  readonly seconds?: number;
}

export interface Sample {
  /** The first violation of each property, shrunk. */
  readonly found: ReadonlyMap<Property, Counterexample>;
  readonly runs: number;
  readonly states: NodeStates;
}

/** In steps, so that a seed gives the same result on any machine. */
const SHRINKING_WORK = 15_000;
const RESUMED_SHARE = 0.65;
const MAX_STEPS = 3000;
/** From a move at almost every step to one or two in a run. */
const MOVE_RATES = [0.05, 0.1, 0.2, 0.4];

/** Most attacks need no more than one route between the first two nodes, and an attacker on it or beside it with a link or two more. */
function drawRoute({ scenario }: Job, size: number, random: Random): Link[] {
  const others = range(size).slice(2);
  const attackers = others.filter((node) => isAttacker(scenario, node));
  const beside = attackers.filter(() => random.real() < 0.55);
  const route = [0, ...random.shuffled(others.filter((node) => !beside.includes(node))), 1];
  const more = (node: number): Link[] =>
    range(beside.includes(node) ? 1 + random.below(2) : random.below(3)).map(() => [node, random.pick(route)]);
  return tidyLinks([...route.slice(1).map((node, i): Link => [route[i]!, node]), ...attackers.flatMap(more)]);
}

function drawTopology(job: Job, sizes: readonly number[], random: Random): Topology | undefined {
  if (job.given) {
    const [first] = job.given.placements((places) => random.shuffled(places));
    return first;
  }
  const size = Math.max(random.pick(sizes), job.roles.length);
  if (size < 10 && random.real() < 0.5) return { nodes: namesAt(job, size), links: drawRoute(job, size, random) };
  // On a few nodes most shapes are a line.
  const shape = size < 8 && random.real() < 0.6 ? 'sparse' : random.pick(SHAPES);
  return { nodes: namesAt(job, size), links: drawLinks(shape, size, job.roles.length, random) };
}

async function sampleOnGrid(job: Job, plan: Sampling, budget: Budget): Promise<Sample> {
  const networks = new NetworkCache(job.scenario);
  const random = new Random(plan.seed);
  const found = new Map<Property, Counterexample>();
  let open = job.properties.filter((property) => !lacking(property, job.scenario));
  let runs = 0;
  const corpus = new Corpus(random);
  const isGuided = hasForger(job.scenario);

  async function shrunk(property: Property, witness: Witness): Promise<Counterexample> {
    const shrinker = new Shrinker(networks, violationOf(property), budget, witness, SHRINKING_WORK);
    const shrink = async (): Promise<boolean> => {
      await (job.given ? shrinker.cutSteps() : shrinker.cutNetwork());
      return !job.given && !shrinker.isSpent;
    };
    const minimality = (await unlessStopped(shrink())) ? 'locally-minimal' : 'unproved';
    const { nodes, run } = shrinker.best;
    return record(job.scenario, property, job.given ? nodes : namesAt(job, nodes.length), run, minimality);
  }

  async function search(): Promise<void> {
    for (; runs < plan.runs && open.length > 0 && budget.seconds < (plan.seconds ?? Number.POSITIVE_INFINITY); runs++) {
      if (budget.isSliceOver) await budget.pause();
      const prefix = isGuided && random.real() < RESUMED_SHARE ? corpus.pick() : undefined;
      const topology = prefix?.topology ?? drawTopology(job, plan.sizes, random);
      if (!topology) return;
      const network = networks.testNetwork(topology);
      const schedule = { style: random.pick(STYLES), seed: random.below(2 ** 31) };
      const bias = { moveRate: random.pick(MOVE_RATES), isSelective: plan.isSelective };
      const scheduler = new RandomScheduler(network.network, topology.nodes, schedule, bias);
      const guided = new ForgingScheduler(network.network, prefix?.steps ?? [], scheduler, random);
      const taken = walk(network, open, isGuided ? guided : scheduler, MAX_STEPS);
      if (isGuided) corpus.add(networks.states, topology, taken, prefix?.steps.length ?? 0);
      for (const [i, { violation }] of taken.outcomes.entries())
        if (violation) found.set(open[i]!, await shrunk(open[i]!, { nodes: topology.nodes, run: violation }));
      open = open.filter((property) => !found.has(property));
    }
  }

  try {
    await unlessStopped(search());
  } catch (error) {
    throw error instanceof ModelError ? explainFault(error, networks.states, networks.names) : error;
  }
  return { found, runs, states: networks.states };
}

export function sample(job: Job, plan: Sampling, budget: Budget): Promise<Sample> {
  return onFittingGrid(job.scenario.grid, (grid) =>
    sampleOnGrid({ ...job, scenario: { ...job.scenario, grid, maxTrials: plan.maxTrials } }, plan, budget),
  );
}

/** The sizes from that of the roles up to `most`, and no larger than the job's. */
export function smallSizes({ roles, nodes }: Job, most: number): number[] {
  const largest = Math.max(Math.min(nodes, most), roles.length);
  return Array.from({ length: largest - roles.length + 1 }, (_, i) => roles.length + i);
}
