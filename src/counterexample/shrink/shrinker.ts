// Cuts a violation down, one accepted cut after another, until none that it tries leaves a violation.
import type { Property } from '../../model/property.js';
import { firstRelay } from '../../network/scenario.js';
import { actorOf, isOptional, type Taken } from '../../network/steps.js';
import type { Budget } from '../../search/budget.js';
import type { FixedNetwork, Path } from '../../search/fixed-network.js';
import type { NetworkCache, TestNetwork } from '../../search/random/network-cache.js';
import { RandomScheduler } from '../../search/random/random-scheduler.js';
import { STYLES } from '../../search/random/schedule.js';
import { type Scheduler, walk } from '../../search/random/walk.js';
import { Random } from '../../support/random.js';
import { chunks, contractions, keepNodes, takeovers, withFewerLinks, withFewerNodes } from '../../topology/cuts.js';
import type { Topology } from '../../topology/graph.js';
import { carriedOver, GuidedScheduler } from './guided-scheduler.js';

/** A violation, and the names of its network's nodes. */
export interface Witness {
  readonly nodes: readonly string[];
  readonly run: Path;
}

/** Runs that a cut is given to violate again: first the repaired one alone, and more only when that gets no further. */
const PATIENCE = [1, 6, 40];
/** Steps of all runs together. It is no time limit, so that a seed gives the same result on any machine. */
const MAX_WORK = 1_000_000;

/** Finishes a run with no move, loss or link change. */
const PLAIN: Scheduler = { next: (_, steps) => (isOptional(steps[0]!) ? undefined : steps[0]), choose: () => 0 };

export function isSmaller(a: Witness, b: Witness): boolean {
  const [mine, theirs] = [a, b].map(({ nodes, run: { links, steps } }) => [
    ...[nodes.length, links.length, steps.length],
    steps.flatMap(({ picks }) => picks).reduce((sum, pick) => sum + pick, 0),
  ]) as [number[], number[]];
  const at = mine.findIndex((value, i) => value !== theirs[i]);
  return at >= 0 && mine[at]! < theirs[at]!;
}

/** Makes one run, and gives it as far as its failure, if it has one. `length` counts the steps that it took. */
export type Failure = (
  network: TestNetwork,
  scheduler: Scheduler,
  limit?: number,
) => Promise<{ length: number; run?: Path }>;

export function violationOf(property: Property): Failure {
  return async (network, scheduler, limit) => {
    const { length, outcomes } = walk(network, [property], scheduler, limit);
    return { length, run: outcomes[0]!.violation };
  };
}

export class Shrinker {
  readonly #random = new Random(0);
  #work = 0;

  /** `best` is kept up to date, for when a limit stops the work. */
  constructor(
    private readonly networks: NetworkCache,
    private readonly fails: Failure,
    private readonly budget: Budget,
    public best: Witness,
    private readonly maxWork = MAX_WORK,
  ) {}

  /** Whether it gave up with cuts left to try. */
  get isSpent(): boolean {
    return this.#work > this.maxWork;
  }

  get #topology(): Topology {
    return { nodes: this.best.nodes, links: this.best.run.links };
  }

  async cutNetwork(): Promise<void> {
    for (let level = 0; level < PATIENCE.length && !this.isSpent; ) {
      if (await this.#cutOnce(PATIENCE[level]!)) level = 0;
      // Fewer steps leave more nodes idle, and are easier to repair.
      else if (level > 0 || !(await this.cutSteps())) level++;
    }
  }

  /** Drops steps and lowers picks: the first number, a machine's choice, a loss. Says whether it gained anything. */
  async cutSteps(): Promise<boolean> {
    const start = this.best;
    for (let before: Witness | undefined; before !== this.best && !this.isSpent; ) {
      before = this.best;
      for (const plan of this.#shorterPlans()) {
        if (this.isSpent) break;
        await this.#attempt(this.#topology, () => new GuidedScheduler(plan, PLAIN), this.best.run.steps.length);
      }
    }
    return this.best !== start;
  }

  /** A forged frame is picked from what its forger has heard, so to drop a step changes it. Fresh short runs get round that. */
  async drawShorter(runs: number): Promise<void> {
    const random = this.#random;
    for (let run = 0; run < runs && this.best.run.steps.length > 2; run++) {
      const schedule = { style: random.pick(STYLES), seed: random.below(2 ** 31) };
      const bias = { moveRate: random.pick([0.3, 1]) };
      const scheduler = (network: FixedNetwork): Scheduler =>
        new RandomScheduler(network, this.best.nodes, schedule, bias);
      await this.#attempt(this.#topology, scheduler, this.best.run.steps.length - 1);
    }
  }

  /** Each is made from the best run at that moment. */
  *#shorterPlans(): Generator<readonly Taken[]> {
    const steps = (): readonly Taken[] => this.best.run.steps;
    for (const actor of new Set(steps().map(({ step }) => actorOf(step)))) {
      if (actor >= 0) yield steps().filter(({ step }) => actorOf(step) !== actor);
    }
    for (const [from, to] of chunks(steps().length))
      if (from > 0 && from < steps().length) yield steps().toSpliced(from, to - from);
    for (let at = 0; at < steps().length; at++) {
      const { step, picks } = steps()[at]!;
      for (const [i, pick] of picks.entries()) {
        for (const lower of new Set(pick > 0 ? [0, pick >> 1, pick - 1] : [])) {
          if (at < steps().length) yield steps().with(at, { step, picks: picks.with(i, lower) });
        }
      }
    }
  }

  *#smallerNetworks(): Generator<Topology> {
    const [topology, roles] = [this.#topology, firstRelay(this.networks.scenario)];
    const actors = new Set(this.best.run.steps.map(({ step }) => actorOf(step)));
    const active = keepNodes(topology, roles, (node) => actors.has(node));
    if (active) yield active;
    for (const cuts of [withFewerNodes, contractions, withFewerLinks, takeovers]) yield* cuts(topology, roles);
  }

  async #cutOnce(patience: number): Promise<boolean> {
    const random = this.#random;
    for (const topology of this.#smallerNetworks()) {
      const plan = carriedOver(this.best.run.steps, this.best.nodes, topology.nodes);
      for (let attempt = 0; attempt < patience && !this.isSpent; attempt++) {
        const schedule = { style: random.pick(STYLES), seed: random.below(2 ** 31) };
        const scheduler = (network: FixedNetwork): Scheduler => {
          if (attempt === 0) return new GuidedScheduler(plan, PLAIN);
          const byChance = new RandomScheduler(network, topology.nodes, schedule);
          return attempt % 2 === 0 ? new GuidedScheduler(plan, byChance, () => random.real() < 0.3) : byChance;
        };
        if (await this.#attempt(topology, scheduler)) return true;
      }
    }
    return false;
  }

  async #attempt(
    topology: Topology,
    scheduler: (network: FixedNetwork) => Scheduler,
    limit?: number,
  ): Promise<boolean> {
    if (this.budget.isSliceOver) await this.budget.pause();
    const testNetwork = this.networks.testNetwork(topology);
    const { length, run } = await this.fails(testNetwork, scheduler(testNetwork.network), limit);
    this.#work += length;
    if (!run || !isSmaller({ nodes: topology.nodes, run }, this.best)) return false;
    this.best = { nodes: topology.nodes, run };
    return true;
  }
}
