// The random search: run after run, until each property is violated or the runs are used up. It proves nothing.
import fc from 'fast-check';
import { ModelError } from '../../model/model-error.js';
import type { Property } from '../../model/property.js';
import { onFittingGrid } from '../../network/time-grid.js';
import { lacking } from '../../network/truth/judge.js';
import { type Budget, Stopped } from '../../search/budget.js';
import { scheduleArbitrary } from '../../search/random/arbitraries.js';
import { Arena, CACHE_CAP } from '../../search/random/arena.js';
import { RandomPilot } from '../../search/random/random-pilot.js';
import type { Schedule } from '../../search/random/schedule.js';
import { walk } from '../../search/random/walk.js';
import { Dice } from '../../support/dice.js';
import { TopologyArbitrary } from '../../topology/arbitraries.js';
import type { Topology } from '../../topology/graph.js';
import type { Shape } from '../../topology/shapes.js';
import { explainFault } from '../broken-model.js';
import { resultOf } from '../describe.js';
import type { Job } from '../job.js';
import { type Report, reportOf } from '../result.js';
import { reduce } from './reduce.js';
import { Score } from './score.js';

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

/** The user's network with the open roles placed by chance, or nothing if the roles do not fit. */
function placementArbitrary({ placements }: NonNullable<Job['given']>): fc.Arbitrary<Topology> | undefined {
  const first = (order?: (places: number[]) => number[]): Topology | undefined => {
    for (const topology of placements(order)) return topology;
    return undefined;
  };
  const place = (seed: number): Topology => {
    const dice = new Dice(seed);
    return first((places) => dice.shuffled(places))!;
  };
  return first() && fc.noShrink(fc.nat().map(place));
}

class Hunt {
  readonly #arena: Arena;
  readonly #scores: Score[];
  #progress: Omit<FuzzProgress, 'seconds'> = { runs: 0 };

  constructor(
    private readonly job: Job,
    private readonly plan: Plan,
    private readonly budget: Budget,
    onProgress?: (progress: FuzzProgress) => void,
  ) {
    this.#arena = new Arena(job.scenario, Math.min(CACHE_CAP, budget.bytes / ENTRY_BYTES));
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
      await this.#arena.states.recheck.run();
    } catch (error) {
      throw error instanceof ModelError ? explainFault(error, this.#arena.states, this.#arena.names) : error;
    }
    const result = (property: Property) => {
      const score = this.#scores.find((each) => each.property === property) ?? new Score(property);
      const found = score.conclusion(job, plan.seed, stopped);
      const lack = lacking(property, job.scenario);
      return resultOf(job, property, lack ? { verdict: 'not-applicable', reason: lack, fuzz: found.fuzz } : found);
    };
    const seed = plan.schedule
      ? []
      : [`Random runs from seed ${plan.seed}. They can find a violation, but cannot rule one out.`];
    return reportOf(job.properties.map(result), [...(job.given?.notes ?? []), ...seed]);
  }

  async #search(topologies: fc.Arbitrary<Topology>): Promise<void> {
    const { job, plan, budget } = this;
    const arena = this.#arena;
    const trials = fc.tuple(topologies, plan.schedule ? fc.constant(plan.schedule) : scheduleArbitrary());
    const random = new fc.Random(new Dice(plan.seed).generator);
    for (let [runs, endless] = [1, 0]; runs <= plan.runs; runs++) {
      const open = this.#scores.filter(({ reduced }) => !reduced);
      if (open.length === 0 || (endless >= ENOUGH_ENDLESS_RUNS && 2 * endless > runs)) return;
      if (budget.isSliceOver) await budget.pause();
      const [topology, schedule] = trials.generate(random, undefined).value;
      const stage = arena.stage(topology);
      const properties = open.map(({ property }) => property);
      const taken = walk(stage, properties, new RandomPilot(stage.network, topology.nodes, schedule));
      if (taken.cut === 'length') endless++;
      for (const [i, score] of open.entries()) {
        const { violation: run, hasBite } = taken.outcomes[i]!;
        score.add(taken, hasBite);
        if (!run) continue;
        this.#progress = { runs, shrinking: score.property.id };
        const work = { job, arena, budget, property: score.property, topologies, schedule };
        score.reduced = await reduce(work, { nodes: topology.nodes, run }, plan.shrink);
      }
      this.#progress = { runs };
    }
  }
}

export function hunt(
  job: Job,
  plan: Plan,
  budget: Budget,
  onProgress?: (progress: FuzzProgress) => void,
): Promise<Report> {
  return onFittingGrid(undefined, (grid) =>
    new Hunt({ ...job, scenario: { ...job.scenario, grid } }, plan, budget, onProgress).run(),
  );
}
