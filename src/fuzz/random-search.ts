// The random search: run after run, until each oracle has seen a failure or the runs are used up. It proves nothing.
import fc from 'fast-check';
import { type Job, namesAt } from '../job/job.js';
import type { Property } from '../model/property.js';
import type { Budget } from '../search/budget.js';
import type { FixedNetwork, Path } from '../search/fixed-network.js';
import { CACHE_CAP, NetworkCache } from '../search/random/network-cache.js';
import { type Walk, walk } from '../search/random/walk.js';
import { Stopped, stopOf } from '../support/errors.js';
import { Random } from '../support/random.js';
import { explaining } from '../verdict/broken-model.js';
import { type Case, cases, type Source, schedulerOf } from './cases.js';
import { Corpus, type Lead } from './corpus.js';
import { Shrinking, type Witness } from './shrink.js';

/** Says whether a run fails: by a property, by real code, or by anything else. */
export interface Oracle {
  /** Is evaluated as the run is made, and has its outcome in the walk. */
  readonly property?: Property;
  /** The run as far as its failure, if it has one. */
  judge(walk: Walk, network: FixedNetwork, names: readonly string[]): Path | undefined | Promise<Path | undefined>;
  /** A point of a drawn run from which later ones should go on. */
  lead?(walk: Walk, network: FixedNetwork): Lead | undefined;
}

export const oracleOf = (property: Property): Oracle & { readonly property: Property } => ({
  property,
  judge: ({ outcomes }) => outcomes.get(property)!.violation,
});

export interface Plan extends Source {
  readonly seed: number;
  readonly runs: number;
  /** Default: far more than a run takes that ends. */
  readonly maxSteps?: number;
}

interface Listener<O> {
  /** For each drawn run and each oracle that is still open, whether or not it failed. */
  onRun?(oracle: O, walk: Walk): unknown;
  onFailure(oracle: O, found: Witness): unknown;
  /** Whether an oracle is asked on after its failure. */
  staysOpen?(oracle: O): boolean;
}

/** When most runs only stop at the limit of steps, this many say all that there is to say. */
const ENOUGH_ENDLESS_RUNS = 10;
/** Memory to allow for each entry of the cache, with what the collector has yet to free. */
const ENTRY_BYTES = 4000;
/** The trials that the selective runs may take: at the start, and for each further run. */
const TRIALS = { first: 3000, perRun: 20 };

export class RandomSearch {
  readonly networks: NetworkCache;
  runs = 0;
  #trials = 0;

  constructor(
    readonly job: Job,
    private readonly plan: Plan,
    private readonly budget: Budget,
  ) {
    this.networks = new NetworkCache(job.scenario, Math.min(CACHE_CAP, budget.bytes / ENTRY_BYTES));
    budget.learning = () => this.networks.states.effort + this.#trials;
  }

  /** Returns the limit that stopped it, if one did. */
  run<O extends Oracle>(oracles: readonly O[], listener: Listener<O>): Promise<Stopped | undefined> {
    return explaining(this.networks, () => stopOf(this.#search(oracles, listener)));
  }

  /** The smallest failure that it reaches, and whether it has tried every cut of that. */
  async shrink(oracle: Oracle, found: Witness, budget: Budget): Promise<{ least: Witness; isLocal: boolean }> {
    const { job } = this;
    const shrinking = new Shrinking(found, job.scenario, !job.given);
    const attempt = async (smaller: Case): Promise<Path | undefined> => {
      if (budget.isSliceOver) await budget.pause();
      const { taken, network } = this.#walk(smaller, [oracle], budget);
      return oracle.judge(taken, network, smaller.topology.nodes);
    };
    const stopped = await stopOf(shrinking.run(attempt));
    const { nodes, run } = shrinking.best;
    return { least: { nodes: job.given ? nodes : namesAt(job, nodes.length), run }, isLocal: !stopped };
  }

  async #search<O extends Oracle>(oracles: readonly O[], { onRun, onFailure, staysOpen }: Listener<O>): Promise<void> {
    const { job, plan, budget } = this;
    const corpus = new Corpus(new Random(plan.seed + 1));
    const source = cases(job, plan, corpus);
    const random = new fc.Random(new Random(plan.seed).generator);
    const open = new Set(oracles);
    let endless = 0;
    while (source && open.size > 0 && this.runs < plan.runs) {
      if (!plan.maxSteps && endless >= ENOUGH_ENDLESS_RUNS && 2 * endless > this.runs) return;
      if (budget.isSliceOver) await budget.pause();
      const drawn = source.generate(random, undefined).value;
      const { taken, network } = this.#walkWithinMeans(drawn, [...open]);
      this.runs++;
      if (taken.cut === 'length') endless++;
      corpus.add(this.networks.states, drawn.topology, taken, drawn.steps.length);

      const failures = new Map<O, Path>();
      for (const oracle of open) {
        const run = await oracle.judge(taken, network, drawn.topology.nodes);
        if (run) failures.set(oracle, run);
        const lead = oracle.lead?.(taken, network);
        if (lead) corpus.follow(lead, drawn.topology, taken);
      }
      for (const oracle of open) await onRun?.(oracle, taken);
      for (const [oracle, run] of failures) {
        await onFailure(oracle, { nodes: drawn.topology.nodes, run });
        if (!staysOpen?.(oracle)) open.delete(oracle);
      }
    }
  }

  /** A selective run for which the trials do not last is made again as an ordinary one. */
  #walkWithinMeans(drawn: Case, oracles: readonly Oracle[]): { taken: Walk; network: FixedNetwork } {
    if (drawn.isSelective) {
      const own = this.budget.within({ trials: TRIALS.first + TRIALS.perRun * this.runs - this.#trials });
      try {
        return this.#walk(drawn, oracles, own);
      } catch (error) {
        if (!(error instanceof Stopped && error.limit === 'states')) throw error;
      } finally {
        this.#trials += own.trials;
      }
    }
    return this.#walk({ ...drawn, isSelective: false }, oracles, this.budget);
  }

  #walk(drawn: Case, oracles: readonly Oracle[], budget: Budget): { taken: Walk; network: FixedNetwork } {
    const testNetwork = this.networks.testNetwork(drawn.topology);
    const { network } = testNetwork;
    const properties = oracles.flatMap(({ property }) => property ?? []);
    const taken = walk(
      testNetwork,
      properties,
      schedulerOf(network, drawn, budget),
      drawn.maxSteps ?? this.plan.maxSteps,
    );
    budget.states += taken.steps.length;
    return { taken, network };
  }
}
