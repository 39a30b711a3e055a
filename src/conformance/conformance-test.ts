// Model-based testing: random runs go to the model and to the real code, and the first difference is shrunk.
import fc from 'fast-check';
import type { Trace } from '../counterexample/format.js';
import { narrate } from '../counterexample/record.js';
import { type Failure, Shrinker } from '../counterexample/shrink/shrinker.js';
import { ModelError } from '../model/model-error.js';
import { defineProperty } from '../model/property.js';
import { hasForger } from '../network/scenario.js';
import type { Taken } from '../network/steps.js';
import { type Budget, Stopped } from '../search/budget.js';
import type { FixedNetwork } from '../search/fixed-network.js';
import { scheduleArbitrary } from '../search/random/arbitraries.js';
import { ForgingScheduler } from '../search/random/forging-scheduler.js';
import { NetworkCache } from '../search/random/network-cache.js';
import { RandomScheduler } from '../search/random/random-scheduler.js';
import type { Schedule } from '../search/random/schedule.js';
import { type Scheduler, walk } from '../search/random/walk.js';
import { UsageError } from '../support/errors.js';
import { Random } from '../support/random.js';
import { TopologyArbitrary } from '../topology/arbitraries.js';
import type { Topology } from '../topology/graph.js';
import { explainFault } from '../verify/broken-model.js';
import { unlessStopped } from '../verify/evidence.js';
import { type Plan, placementArbitrary } from '../verify/fuzz/random-search.js';
import { type Job, namesAt } from '../verify/job.js';
import { smallSizes } from '../verify/sampling.js';
import { Comparison, type Mismatch } from './compare.js';
import type { Driver } from './driver.js';
import { LockStep } from './lock-step.js';
import { RealNetwork } from './real-network.js';

export interface Difference extends Mismatch {
  /** The last step of `trace`. 0 is the start. */
  readonly step: number;
  /** The run as the model takes it. */
  readonly trace: Trace;
}

export interface Conformance {
  readonly version: 1;
  readonly protocol: string;
  /** What the driver calls itself. */
  readonly implementation: string;
  readonly seed: number;
  /** How many were made. The first that differs is the last. */
  readonly runs: number;
  readonly agreed: number;
  /** What the runs that agreed came to. */
  readonly steps: number;
  readonly frames: Readonly<Record<string, number>>;
  /** Fields that only one side has, or that are symbolic. */
  readonly uncompared: readonly string[];
  /** Why it ended early, if it did. */
  readonly stopped?: string;
  readonly difference?: Difference;
}

/** A walk goes on only while some property is open. */
const NEVER_FAILS = { ...defineProperty({ id: 'conformance', atEnd: () => undefined }), isBuiltIn: true };
const MAX_STEPS = 400;
/** In steps. Each is a few exchanges with the driver. */
const SHRINKING_WORK = 40_000;
const SHORTER_RUNS = 800;

export class ConformanceTest {
  readonly #networks: NetworkCache;
  readonly #uncompared = new Set<string>();
  readonly #frames: Record<string, number> = {};
  #agreed = 0;
  #steps = 0;

  constructor(
    private readonly driver: Driver,
    private readonly job: Job,
    private readonly plan: Plan,
    private readonly budget: Budget,
    private readonly onProgress?: (runs: number) => void,
  ) {
    this.#networks = new NetworkCache(job.scenario);
  }

  async run(): Promise<Conformance> {
    let [difference, stopped]: [Difference?, string?] = [];
    try {
      difference = await this.#search();
    } catch (error) {
      if (error instanceof ModelError) throw explainFault(error, this.#networks.states, this.#networks.names);
      if (!(error instanceof Stopped)) throw error;
      if (error.limit !== 'time' || Number.isFinite(this.plan.runs)) stopped = error.message;
    }
    return {
      version: 1,
      protocol: this.job.scenario.protocol.definition.id,
      implementation: this.driver.name,
      seed: this.plan.seed,
      runs: this.#agreed + Number(difference !== undefined),
      agreed: this.#agreed,
      steps: this.#steps,
      frames: this.#frames,
      uncompared: [...this.#uncompared].sort(),
      ...(stopped && { stopped }),
      ...(difference && { difference }),
    };
  }

  #topologies(): fc.Arbitrary<Topology> {
    const { job, plan } = this;
    const sized = smallSizes(job, job.nodes).map((size, i) => ({
      arbitrary: new TopologyArbitrary(job.roles, size, plan.shapes),
      weight: i + 1,
    }));
    const arbitrary = job.given ? placementArbitrary(job.given) : fc.oneof(...sized);
    if (!arbitrary) throw new UsageError("the source's part of the network does not hold every role.");
    return arbitrary;
  }

  async #search(): Promise<Difference | undefined> {
    const { plan, budget } = this;
    const trials = fc.tuple(this.#topologies(), scheduleArbitrary());
    const random = new fc.Random(new Random(plan.seed).generator);
    for (; this.#agreed < plan.runs; this.#agreed++) {
      if (budget.isSliceOver) await budget.pause();
      this.onProgress?.(this.#agreed);
      const [topology, schedule] = trials.generate(random, undefined).value;
      const network = this.#networks.testNetwork(topology);
      const { steps } = walk(network, [NEVER_FAILS], this.#scheduler(network.network, topology, schedule), MAX_STEPS);
      const { real, step } = await this.#compare(network.network, topology.nodes, steps);
      if (step !== undefined) {
        const run = { links: topology.links, steps: steps.slice(0, step + 1) };
        const shrinker = new Shrinker(
          this.#networks,
          this.#differs,
          budget,
          { nodes: topology.nodes, run },
          SHRINKING_WORK,
        );
        if (plan.shrink) await unlessStopped(this.#shrink(shrinker));
        return this.#describe(shrinker.best);
      }
      this.#steps += steps.length - 1;
      for (const { frame } of real.aired) this.#frames[frame.type] = (this.#frames[frame.type] ?? 0) + 1;
    }
    return undefined;
  }

  async #shrink(shrinker: Shrinker): Promise<void> {
    const cut = (): Promise<unknown> => (this.job.given ? shrinker.cutSteps() : shrinker.cutNetwork());
    await cut();
    if (!hasForger(this.job.scenario)) return;
    await shrinker.drawShorter(SHORTER_RUNS);
    await cut();
  }

  /** Half of the runs forge frames that imitate real ones, since those reach deeper. */
  #scheduler(network: FixedNetwork, { nodes }: Topology, schedule: Schedule): Scheduler {
    const byChance = new RandomScheduler(network, nodes, schedule);
    const imitates = hasForger(network.scenario) && schedule.seed % 2 === 0;
    return imitates ? new ForgingScheduler(network, [], byChance, new Random(schedule.seed)) : byChance;
  }

  readonly #differs: Failure = async (network, scheduler, limit = MAX_STEPS) => {
    const { steps, length } = walk(network, [NEVER_FAILS], scheduler, limit);
    const { step } = await this.#compare(network.network, this.#networks.names, steps);
    const { links } = network.network.links;
    return { length, run: step === undefined ? undefined : { links, steps: steps.slice(0, step + 1) } };
  };

  async #compare(
    network: FixedNetwork,
    names: readonly string[],
    steps: readonly Taken[],
  ): Promise<{ real: RealNetwork; step?: number; mismatch?: Mismatch }> {
    const real = new RealNetwork(this.driver, network.scenario, network.size);
    const run = new LockStep(network, real);
    const comparison = new Comparison(run, names, true);
    await real.reset();
    try {
      for (const [step, taken] of steps.entries()) {
        const mismatch = comparison.mismatchIn(await run.take(taken));
        if (mismatch) return { real, step, mismatch };
      }
      return { real };
    } finally {
      for (const field of comparison.uncompared) this.#uncompared.add(field);
    }
  }

  async #describe({ nodes, run }: Shrinker['best']): Promise<Difference> {
    const names = this.job.given ? nodes : namesAt(this.job, nodes.length);
    const { network } = this.#networks.testNetwork({ nodes: names, links: run.links });
    const { step, mismatch } = await this.#compare(network, names, run.steps);
    if (!mismatch) throw this.driver.fault('differs from the model on a run, and agrees when that run is repeated');
    return { step: step!, ...mismatch, trace: narrate(this.#networks.states, names, run) };
  }
}
