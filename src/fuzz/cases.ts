// What a random search draws, and how a case becomes a run.
import fc from 'fast-check';
import type { Job } from '../job/job.js';
import { hasForger } from '../network/scenario.js';
import { isOptional, type Taken } from '../network/steps.js';
import type { Budget } from '../search/budget.js';
import type { FixedNetwork } from '../search/fixed-network.js';
import { ForgingScheduler } from '../search/random/forging-scheduler.js';
import { GuidedScheduler } from '../search/random/guided-scheduler.js';
import { RandomScheduler } from '../search/random/random-scheduler.js';
import { type Schedule, STYLES } from '../search/random/schedule.js';
import type { Scheduler } from '../search/random/walk.js';
import { Random } from '../support/random.js';
import { TopologyArbitrary } from '../topology/arbitraries.js';
import type { Topology } from '../topology/graph.js';
import type { Shape } from '../topology/shapes.js';
import type { Corpus } from './corpus.js';

/** It settles one run. */
export interface Case {
  readonly topology: Topology;
  /** The steps to begin with, as far as they are enabled. */
  readonly steps: readonly Taken[];
  /** Makes the other choices. Without one, the run ends with no further move, loss or link change. */
  readonly schedule?: Schedule;
  /** The chance that the schedule also overrules a choice within `steps`. */
  readonly looseness?: number;
  /** A forger picks among the frames that have an effect, which costs more than to imitate one. */
  readonly isSelective?: boolean;
  readonly maxSteps?: number;
}

export interface Source {
  /** The sizes and shapes of the networks, unless the job has its own. */
  readonly sizes: readonly number[];
  readonly shapes?: readonly Shape[];
  /** Takes the place of the drawn ones. */
  readonly schedule?: Schedule;
  /** The share of the runs that are selective. */
  readonly selectivity?: number;
}

/** The share of the runs that go on from an earlier one. A script has few ways to go, so there a new network gains more. */
const RESUMED = { forger: 0.65, script: 0.25 };

const PLAIN: Scheduler = { next: (_, steps) => (isOptional(steps[0]!) ? undefined : steps[0]), choose: () => 0 };

const seeds = fc.integer({ min: 0, max: 2 ** 31 - 1 });
const fractions = seeds.map((seed) => seed / 2 ** 31);

/** It does not shrink: a smaller seed is no simpler a run. */
export function schedules(): fc.Arbitrary<Schedule> {
  const drawn = fc.record({ style: fc.constantFrom(...STYLES), seed: seeds }, { noNullPrototype: true });
  return fc.noShrink(fc.noBias(drawn));
}

/** A user's network has its open roles placed by chance. Nothing if they do not fit. */
function topologies({ given, roles }: Job, { sizes, shapes }: Source): fc.Arbitrary<Topology> | undefined {
  if (!given)
    return fc.oneof(...sizes.map((size) => new TopologyArbitrary(roles, Math.max(size, roles.length), shapes)));
  const placed = (seed: number): Topology => {
    const random = new Random(seed);
    const [first] = given.placements((places) => random.shuffled(places));
    return first!;
  };
  return placed(0) && seeds.map(placed);
}

export function cases(job: Job, source: Source, corpus: Corpus): fc.Arbitrary<Case> | undefined {
  const { schedule, selectivity = 0 } = source;
  const topology = topologies(job, source);
  if (!topology) return undefined;
  const fresh = fc.record({ topology, steps: fc.constant([]) });
  const resumed = fractions.map((at) => corpus.pick(at));
  const share = RESUMED[hasForger(job.scenario) ? 'forger' : 'script'];
  const start = fractions.chain<Pick<Case, 'topology' | 'steps'>>((at) =>
    at < share && corpus.size ? resumed : fresh,
  );
  const rest = fc.record({
    schedule: schedule ? fc.constant(schedule) : schedules(),
    isSelective: fractions.map((at) => at < selectivity),
  });
  return fc.tuple(start, rest).map(([start, rest]) => ({ ...start, ...rest }));
}

/** A selective run spends the trials of `budget`. */
export function schedulerOf(network: FixedNetwork, drawn: Case, budget: Budget): Scheduler {
  const { topology, steps, schedule, looseness = 0, isSelective } = drawn;
  if (!schedule) return new GuidedScheduler(steps, PLAIN);
  const random = new Random(schedule.seed + 1);
  const byChance = new RandomScheduler(network, topology.nodes, schedule);
  const rest = network.forging
    ? new ForgingScheduler(network, byChance, random, isSelective ? budget : undefined)
    : byChance;
  return new GuidedScheduler(steps, rest, () => random.real() < looseness);
}
