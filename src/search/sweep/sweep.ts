// The plain engine: one topology at a time, every state of each, with no reduction.
import { ModelError } from '../../model/model-error.js';
import type { Property } from '../../model/property.js';
import { MonitorSet, type Watch } from '../../monitor/monitor-set.js';
import type { NodeStates } from '../../network/node-states.js';
import { classesOf } from '../../network/scenario.js';
import { connectedGraphs } from '../../topology/enumerate.js';
import type { Link } from '../../topology/graph.js';
import type { Budget } from '../budget.js';
import { Cycles } from '../fair-cycle.js';
import { FixedNetwork, type Path } from '../fixed-network.js';
import {
  graver,
  joinResults,
  NOTHING_FOUND,
  type SearchOptions,
  type SearchResult,
  verdictOf,
} from '../search-result.js';
import { Explorer, type Turn } from './explorer.js';
import { runOf, StateGraph } from './state-graph.js';

/** A model's fault, with a run that leads to it. */
export class FaultOnRun extends ModelError {
  constructor(
    readonly error: ModelError,
    readonly nodes: number,
    readonly run: Path,
  ) {
    super(error.fault, error.message);
  }
}

/** Where queues grow without end, this many of the nearest states are still searched for a violation. */
const NEAREST_STATES = 20_000;

export class Sweep {
  readonly network: FixedNetwork;
  readonly #explorer: Explorer;

  constructor(
    states: NodeStates,
    size: number,
    private readonly budget: Budget,
  ) {
    this.network = new FixedNetwork(states, size);
    this.#explorer = new Explorer(this.network, budget);
  }

  /**
   * Every topology of its size, or those whose index has the bits of `path` as its lowest. `found` is kept up to date,
   * for when a limit stops the search.
   */
  async all(
    properties: readonly Property[],
    { keepGoing, each }: SearchOptions,
    found: SearchResult[],
    path = '',
  ): Promise<void> {
    const [period, offset] = [2 ** path.length, Number.parseInt([...path, '0'].reverse().join(''), 2)];
    let index = -1;
    for (const links of connectedGraphs(classesOf(this.network.scenario, this.network.size))) {
      if (++index % period !== offset) continue;
      // What is known already need not be looked for again, unless each topology wants its own verdict.
      const own = each ? properties.map(() => NOTHING_FOUND) : found;
      await this.one(links, properties, keepGoing, own);
      if (each) {
        each(index, links, own.map(verdictOf));
        for (const [i, searched] of own.entries()) found[i] = joinResults(found[i]!, searched);
      } else if (!keepGoing && found.every(({ violation }) => violation)) return;
    }
  }

  /** One topology. Adds what it finds to `found`. */
  async one(
    links: readonly Link[],
    properties: readonly Property[],
    keepGoing: boolean | undefined,
    found: SearchResult[],
  ): Promise<void> {
    const { network, budget } = this;
    const explorer = this.#explorer;
    network.links.set(links);
    const ways: Turn[][] = [];
    const watches = properties.map(
      (property, i): Watch => ({
        monitor: network.monitor(property),
        isNonVacuous: found[i]!.isNonVacuous,
        isViolated: found[i]!.violation !== undefined,
      }),
    );
    const monitors = new MonitorSet(watches, (i, isAtState) => {
      ways[i] = explorer.path(isAtState);
    });
    try {
      explorer.start(monitors, keepGoing === true);
      while (!explorer.advance(network.forging ? 1 : 256)) if (budget.isSliceOver) await budget.pause();
    } catch (error) {
      throw error instanceof ModelError
        ? new FaultOnRun(error, network.size, runOf(network, explorer.path(true)))
        : error;
    } finally {
      for (const [i, { isNonVacuous }] of watches.entries()) {
        if (ways[i]) found[i] = { isNonVacuous, violation: { links, run: runOf(network, ways[i]) } };
        else if (isNonVacuous !== found[i]!.isNonVacuous) found[i] = { ...found[i], isNonVacuous };
      }
    }
    if (explorer.divergence.hasCycle || explorer.divergence.hasOverflow) await this.#examineEndless(properties, found);
    if (budget.isSliceOver) await budget.pause();
  }

  async #examineEndless(properties: readonly Property[], found: SearchResult[]): Promise<void> {
    const { network, budget } = this;
    const { hasEarlyCycle, hasOverflow } = this.#explorer.divergence;
    const maxStates = hasOverflow ? NEAREST_STATES : undefined;
    let cycles: Cycles | undefined;
    for (const [i, property] of properties.entries()) {
      const { violation, doubt } = found[i]!;
      const mayStarve = hasEarlyCycle && doubt !== 'starvation';
      if (violation || !(hasOverflow || mayStarve || property.atEnd)) continue;
      const monitor = network.monitor(property);
      const turns = hasOverflow ? await new StateGraph(network, budget).search(monitor, { maxStates }) : undefined;
      cycles ??= await Cycles.of(network, budget, maxStates);
      const starvation = mayStarve && cycles.starves() ? 'starvation' : undefined;
      const newDoubt = hasOverflow ? 'queue' : (starvation ?? (property.atEnd && 'cycle'));
      const run = turns ? runOf(network, turns) : property.atEnd && cycles.failingRun(monitor);
      found[i] = { ...found[i]!, doubt: graver(doubt, newDoubt), ...(run && { violation: { links: run.links, run } }) };
    }
  }
}
