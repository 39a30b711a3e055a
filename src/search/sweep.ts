// The plain engine: one topology at a time, every state of each, with no reduction.
import { ModelError } from '../model/model-error.js';
import type { Property } from '../model/property.js';
import { FixedNetwork, type Run } from '../network/fixed-network.js';
import type { NodeStates } from '../network/node-states.js';
import { classesOf } from '../network/scenario.js';
import { connectedGraphs } from '../topology/enumerate.js';
import type { Link } from '../topology/graph.js';
import type { Budget } from './budget.js';
import { Explorer, type Turn } from './explorer.js';
import { Cycles } from './fair-cycle.js';
import { runOf, StateGraph } from './state-graph.js';
import { graver, joinSurveys, NOTHING_FOUND, type Survey, type SurveyOptions, verdictOf } from './survey.js';
import { type Watch, Watchlist } from './watchlist.js';

/** A model's fault, with a run that leads to it. */
export class FaultOnRun extends ModelError {
  constructor(
    readonly error: ModelError,
    readonly nodes: number,
    readonly run: Run,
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
    { keepGoing, each }: SurveyOptions,
    found: Survey[],
    path = '',
  ): Promise<void> {
    const [period, offset] = [2 ** path.length, Number.parseInt([...path, '0'].reverse().join(''), 2)];
    let index = -1;
    for (const links of connectedGraphs(classesOf(this.network.scenario, this.network.size))) {
      if (++index % period !== offset) continue;
      // What is known already need not be looked for again, unless each topology wants its own verdict.
      const surveys = each ? properties.map(() => NOTHING_FOUND) : found;
      await this.one(links, properties, keepGoing, surveys);
      if (each) {
        each(index, links, surveys.map(verdictOf));
        for (const [i, survey] of surveys.entries()) found[i] = joinSurveys(found[i]!, survey);
      } else if (!keepGoing && found.every(({ violation }) => violation)) return;
    }
  }

  /** One topology. Adds what it finds to `found`. */
  async one(
    links: readonly Link[],
    properties: readonly Property[],
    keepGoing: boolean | undefined,
    found: Survey[],
  ): Promise<void> {
    const { network, budget } = this;
    const explorer = this.#explorer;
    network.links.set(links);
    const ways: Turn[][] = [];
    const watches = properties.map(
      (property, i): Watch => ({
        judge: network.judge(property),
        hasBite: found[i]!.hasBite,
        isViolated: found[i]!.violation !== undefined,
      }),
    );
    const watchlist = new Watchlist(watches, (i, isAtState) => {
      ways[i] = explorer.path(isAtState);
    });
    try {
      explorer.start(watchlist, keepGoing === true);
      while (!explorer.advance(network.forging ? 1 : 256)) if (budget.isSliceOver) await budget.pause();
    } catch (error) {
      throw error instanceof ModelError
        ? new FaultOnRun(error, network.size, runOf(network, explorer.path(true)))
        : error;
    } finally {
      for (const [i, { hasBite }] of watches.entries()) {
        if (ways[i]) found[i] = { hasBite, violation: { links, run: runOf(network, ways[i]) } };
        else if (hasBite !== found[i]!.hasBite) found[i] = { ...found[i], hasBite };
      }
    }
    if (explorer.hasCycle || explorer.runaway.hasOverflow) await this.#examineEndless(properties, found);
    if (budget.isSliceOver) await budget.pause();
  }

  async #examineEndless(properties: readonly Property[], found: Survey[]): Promise<void> {
    const { network, budget } = this;
    const { hasEarlyCycle, runaway } = this.#explorer;
    const { hasOverflow } = runaway;
    const maxStates = hasOverflow ? NEAREST_STATES : undefined;
    let cycles: Cycles | undefined;
    for (const [i, property] of properties.entries()) {
      const { violation, doubt } = found[i]!;
      const mayStarve = hasEarlyCycle && doubt !== 'starvation';
      if (violation || !(hasOverflow || mayStarve || property.atEnd)) continue;
      const judge = network.judge(property);
      const turns = hasOverflow ? await new StateGraph(network, budget).search(judge, { maxStates }) : undefined;
      cycles ??= await Cycles.of(network, budget, maxStates);
      const starvation = mayStarve && cycles.starves() ? 'starvation' : undefined;
      const newDoubt = hasOverflow ? 'queue' : (starvation ?? (property.atEnd && 'cycle'));
      const run = turns ? runOf(network, turns) : property.atEnd && cycles.failingRun(judge);
      found[i] = { ...found[i]!, doubt: graver(doubt, newDoubt), ...(run && { violation: { links: run.links, run } }) };
    }
  }
}
