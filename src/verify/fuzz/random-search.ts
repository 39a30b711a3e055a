// The random search: run after run, until each property is violated or the runs are used up. It proves nothing.
import fc from 'fast-check';
import { ModelError } from '../../model/model-error.js';
import type { Property } from '../../model/property.js';
import { lacking } from '../../monitor/monitor.js';
import { onFittingGrid } from '../../network/time-grid.js';
import { type Budget, Stopped } from '../../search/budget.js';
import { scheduleArbitrary } from '../../search/random/arbitraries.js';
import { CACHE_CAP, NetworkCache } from '../../search/random/network-cache.js';
import { RandomScheduler } from '../../search/random/random-scheduler.js';
import type { Schedule } from '../../search/random/schedule.js';
import { walk } from '../../search/random/walk.js';
import { Random } from '../../support/random.js';
import { TopologyArbitrary } from '../../topology/arbitraries.js';
import type { Topology } from '../../topology/graph.js';
import type { Shape } from '../../topology/shapes.js';
import { explainFault } from '../broken-model.js';
import { resultOf } from '../describe.js';
import { MINIMISING_SHARE } from '../evidence.js';
import type { Job } from '../job.js';
import { type Report, reportOf } from '../result.js';
import { Score } from './score.js';
import { reduce } from './shrink.js';

export interface Plan {
  readonly seed: number;
  readonly runs: number;
  readonly shapes: readonly Shape[];
  readonly shrink: boolean;
  /** Takes the place of the drawn ones. */
  readonly schedule?: Schedule;
}

export interface FuzzProgress {
  readonly runs: number;
  readonly seconds: number;
  /** The property whose violation is being shrunk. */
  readonly shrinking?: string;
}

/** When most runs only stop at the limit of steps, this many say all that there is to say. */
const ENOUGH_ENDLESS_RUNS = 10;
/** Memory to allow for each entry of the cache, with what the collector has yet to free. */
const ENTRY_BYTES = 4000;
/** Under a time limit the recheck is made in this many parts, so that little of it comes after the limit. */
const RECHECKS = 10;

/** The user's network with the open roles placed by chance, or nothing if the roles do not fit. */
export function placementArbitrary({ placements }: NonNullable<Job['given']>): fc.Arbitrary<Topology> | undefined {
  const first = (order?: (places: number[]) => number[]): Topology | undefined => {
    for (const topology of placements(order)) return topology;
    return undefined;
  };
  const place = (seed: number): Topology => {
    const random = new Random(seed);
    return first((places) => random.sortedByChance(places))!;
  };
  return first() && fc.noShrink(fc.nat().map(place));
}

class RandomSearch {
  readonly #networks: NetworkCache;
  readonly #scores: Score[];
  #progress: Omit<FuzzProgress, 'seconds'> = { runs: 0 };
  #recheckedAt = 0;

  constructor(
    private readonly job: Job,
    private readonly plan: Plan,
    private readonly budget: Budget,
    onProgress?: (progress: FuzzProgress) => void,
  ) {
    this.#networks = new NetworkCache(job.scenario, Math.min(CACHE_CAP, budget.bytes / ENTRY_BYTES));
    this.#scores = job.properties
      .filter((property) => !lacking(property, job.scenario))
      .map((property) => new Score(property));
    budget.onSlice = () => onProgress?.({ ...this.#progress, seconds: budget.seconds });
  }

  async run(): Promise<Report> {
    const { job, plan } = this;
    const topologies = job.given
      ? placementArbitrary(job.given)
      : new TopologyArbitrary(job.roles, job.nodes, plan.shapes);
    let stopped: Stopped | undefined;
    try {
      if (topologies) {
        await this.#search(topologies).catch((error) => {
          if (!(error instanceof Stopped)) throw error;
          stopped = error;
        });
      }
      await this.#networks.states.recheck.run();
    } catch (error) {
      throw error instanceof ModelError ? explainFault(error, this.#networks.states, this.#networks.names) : error;
    }
    const result = (property: Property) => {
      const score = this.#scores.find((each) => each.property === property) ?? new Score(property);
      const found = score.conclusion(this.#networks.states.reached, plan.seed, stopped);
      const lack = lacking(property, job.scenario);
      return resultOf(job, property, lack ? { verdict: 'not-applicable', reason: lack, fuzz: found.fuzz } : found);
    };
    const seed = plan.schedule
      ? []
      : [`Random runs from seed ${plan.seed}. They can find a violation, but cannot rule one out.`];
    return reportOf(job.properties.map(result), [...(job.given?.notes ?? []), ...seed]);
  }

  async #recheckIfDue(): Promise<void> {
    const { seconds } = this.budget.limits;
    if (seconds === undefined || this.budget.seconds - this.#recheckedAt < seconds / RECHECKS) return;
    await this.#networks.states.recheck.run();
    this.#recheckedAt = this.budget.seconds;
  }

  async #search(topologies: fc.Arbitrary<Topology>): Promise<void> {
    const { job, plan, budget } = this;
    const networks = this.#networks;
    const trials = fc.tuple(topologies, plan.schedule ? fc.constant(plan.schedule) : scheduleArbitrary());
    const random = new fc.Random(new Random(plan.seed).generator);
    for (let [runs, endless] = [1, 0]; runs <= plan.runs; runs++) {
      const open = this.#scores.filter(({ reduced }) => !reduced);
      if (open.length === 0 || (endless >= ENOUGH_ENDLESS_RUNS && 2 * endless > runs)) return;
      if (budget.isSliceOver) await budget.pause();
      await this.#recheckIfDue();
      const [topology, schedule] = trials.generate(random, undefined).value;
      const testNetwork = networks.testNetwork(topology);
      const properties = open.map(({ property }) => property);
      const taken = walk(testNetwork, properties, new RandomScheduler(testNetwork.network, topology.nodes, schedule));
      if (taken.cut === 'length') endless++;
      for (const [i, score] of open.entries()) {
        const { violation: run, isNonVacuous } = taken.outcomes[i]!;
        score.add(taken, isNonVacuous);
        if (!run) continue;
        this.#progress = { runs, shrinking: score.property.id };
        const work = {
          job,
          networks,
          budget: budget.share(MINIMISING_SHARE),
          property: score.property,
          topologies,
          schedule,
        };
        score.reduced = await reduce(work, { nodes: topology.nodes, run }, plan.shrink);
      }
      this.#progress = { runs };
    }
  }
}

export function randomSearch(
  job: Job,
  plan: Plan,
  budget: Budget,
  onProgress?: (progress: FuzzProgress) => void,
): Promise<Report> {
  return onFittingGrid(undefined, (grid) =>
    new RandomSearch({ ...job, scenario: { ...job.scenario, grid } }, plan, budget, onProgress).run(),
  );
}
