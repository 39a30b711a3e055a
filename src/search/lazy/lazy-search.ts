// The default engine: one search over all topologies of a size, which decides a link only when it matters.
import type { Property } from '../../model/property.js';
import { GroundTruth } from '../../monitor/ground-truth.js';
import { Monitor } from '../../monitor/monitor.js';
import { MonitorSet, type Watch } from '../../monitor/monitor-set.js';
import type { NodeStates } from '../../network/node-states.js';
import { classesOf } from '../../network/scenario.js';
import { remembered } from '../../support/maps.js';
import { renamings } from '../../topology/canonical.js';
import { connectedGraphs } from '../../topology/enumerate.js';
import type { Budget } from '../budget.js';
import type { SearchOptions, SearchResult, Verdict } from '../search-result.js';
import { GraphSet } from './graph-set.js';
import { LazyExplorer } from './lazy-explorer.js';
import { pairIndex } from './lazy-links.js';
import { LazySpace } from './lazy-space.js';
import type { Part } from './parts.js';
import type { Reduction } from './reductions.js';

interface Sets {
  readonly violations: GraphSet;
  readonly nonVacuous: GraphSet;
}

export class LazySearch {
  readonly #space: LazySpace;
  readonly #truth: GroundTruth;
  readonly #monitors = new Map<Property, Monitor>();

  constructor(states: NodeStates, size: number, without?: readonly Reduction[]) {
    this.#space = new LazySpace(states, size, without);
    this.#truth = new GroundTruth(this.#space.network);
  }

  /**
   * Searches one part, and keeps `found` up to date. Returns false if it met runs that never end and that matter:
   * whether those are fair is a question about one topology at a time, and so one for the sweep.
   */
  async search(
    part: Part,
    properties: readonly Property[],
    { each, keepGoing = false }: SearchOptions,
    found: SearchResult[],
    budget: Budget,
  ): Promise<boolean> {
    const { links } = this.#space;
    const sets =
      each && properties.map((): Sets => ({ violations: new GraphSet(links), nonVacuous: new GraphSet(links) }));
    const watches = properties.map((property, i) => this.#watch(property, found, i, sets?.[i]));
    const explorer = new LazyExplorer(this.#space, part, new MonitorSet(watches), keepGoing, budget);
    // Where an attacker forges, one state can have thousands of successors.
    const stride = this.#space.network.forging ? 1 : 64;
    while (!explorer.advance(stride)) if (budget.isSliceOver) await budget.pause();
    for (const [i, { isNonVacuous }] of watches.entries()) found[i] = { ...found[i]!, isNonVacuous };

    const { divergence } = explorer;
    const needsSweep = ({ atEnd }: Property, i: number): boolean => {
      const { violation, doubt } = found[i]!;
      if (divergence.hasOverflow) return each !== undefined || keepGoing || !violation;
      if (violation && !each) return false;
      if (atEnd) return divergence.hasCycle;
      return divergence.hasEarlyCycle && (each !== undefined || doubt !== 'starvation');
    };
    if (properties.some(needsSweep)) return false;
    if (each) await this.#reportEach(sets!, each, budget);
    return true;
  }

  /** How many states a part has, or about `most` if it has more. */
  count(part: Part, most: number, budget: Budget): number {
    const before = budget.states;
    new LazyExplorer(this.#space, part, new MonitorSet([]), true, budget).advance(most);
    return budget.states - before;
  }

  #watch(property: Property, found: SearchResult[], i: number, sets: Sets | undefined): Watch {
    const monitor = remembered(this.#monitors, property, () => new Monitor(this.#truth, property));
    const add = (): boolean => {
      if (!found[i]!.violation) found[i] = { ...found[i]!, violation: { links: this.#space.links.densest() } };
      return sets?.violations.add() ?? true;
    };
    monitor.violations = { has: () => sets?.violations.has() ?? false, add };
    monitor.nonVacuous = sets?.nonVacuous;
    return {
      monitor,
      isNonVacuous: found[i]!.isNonVacuous,
      isViolated: found[i]!.violation !== undefined,
      isThorough: sets !== undefined,
      mayWait: sets === undefined,
    };
  }

  /** The search leaves each finding under only some of a topology's labellings, so all of them are looked up. */
  async #reportEach(sets: readonly Sets[], each: NonNullable<SearchOptions['each']>, budget: Budget): Promise<void> {
    const { scenario, size } = this.#space.network;
    const classes = classesOf(scenario, size);
    const orders = renamings(classes);
    let index = 0;
    for (const links of connectedGraphs(classes)) {
      const codes = orders.map((to) => links.reduce((code, [a, b]) => code | (1 << pairIndex(to[a]!, to[b]!)), 0));
      const isIn = (set: GraphSet): boolean => codes.some((code) => set.includes(code));
      const verdictOf = ({ violations, nonVacuous }: Sets): Verdict =>
        isIn(violations) ? 'violated' : isIn(nonVacuous) ? 'holds' : 'vacuous';
      each(index++, links, sets.map(verdictOf));
      if (budget.isSliceOver) await budget.pause();
    }
  }
}
