// Breadth-first search of one topology, for the shortest way to a violation.

import type { Monitor } from '../../monitor/monitor.js';
import { OVERFLOW } from '../../network/node-states.js';
import type { Taken } from '../../network/steps.js';
import type { Budget } from '../budget.js';
import type { FixedNetwork, Path } from '../fixed-network.js';
import { StateStore } from '../state-store.js';
import type { Turn } from './explorer.js';

export interface Edge extends Turn {
  readonly from: number;
  readonly to: number;
}

/** Spells out the choices of each turn. */
export function runOf(network: FixedNetwork, turns: readonly Turn[], start = network.initial()): Path {
  let row = start;
  const steps: Taken[] = [];
  for (const { step, ordinal } of turns) {
    let skip = ordinal;
    for (const outcome of network.outcomes(row, step)) {
      if (skip-- > 0) continue;
      steps.push({ step, picks: outcome.picks });
      row = outcome.row;
      break;
    }
  }
  return { links: network.links.links, steps };
}

export class StateGraph {
  readonly store: StateStore;
  /** With `keepEdges`, the steps out of each state that was expanded. */
  readonly edges: Edge[][] = [];
  /** How each state was first reached: from which, by which step, and by which of its outcomes. */
  readonly #arrivals: number[] = [-1, 0, 0];

  constructor(
    readonly network: FixedNetwork,
    private readonly budget: Budget,
    start = network.initial(),
  ) {
    this.store = new StateStore(network.width, budget);
    this.store.add(start);
  }

  pathTo(state: number): Turn[] {
    const turns: Turn[] = [];
    for (let at = state; at > 0; at = this.#arrivals[3 * at]!) {
      turns.push({ step: this.#arrivals[3 * at + 1]!, ordinal: this.#arrivals[3 * at + 2]! });
    }
    return turns.reverse();
  }

  /** The first of the shortest ways to a violation, in the order of steps. With no monitor, it only builds the graph. */
  async search(
    monitor: Monitor | undefined,
    { maxSteps = Number.POSITIVE_INFINITY, maxStates = Number.POSITIVE_INFINITY, keepEdges = false } = {},
  ): Promise<Turn[] | undefined> {
    const { store, budget } = this;
    let [depth, levelEnd] = [0, 1];
    for (let from = 0; from < store.size && store.size < maxStates; from++) {
      if (from === levelEnd) [depth, levelEnd] = [depth + 1, store.size];
      if (depth >= maxSteps) break;
      const found = this.#expand(from, monitor, keepEdges);
      if (found) return [...this.pathTo(from), found];
      if (from % 16 === 0 && budget.isSliceOver) await budget.pause();
    }
    return undefined;
  }

  #expand(from: number, monitor: Monitor | undefined, keepEdges: boolean): Turn | undefined {
    const { network, store } = this;
    const before = store.row(from);
    const row = before.slice();
    if (keepEdges) this.edges[from] = [];
    if (before.some((state, node) => node < network.size && network.states.flags[state]! & OVERFLOW)) return undefined;
    network.enumerator.reset();
    for (const step of network.steps(before)) {
      let ordinal = 0;
      do {
        row.set(before);
        network.apply(row, step);
        if (monitor?.step(row)) return { step, ordinal };
        const to = store.add(row);
        if (keepEdges) this.edges[from]!.push({ from, to: to < 0 ? ~to : to, step, ordinal });
        if (to >= 0) {
          this.#arrivals.push(from, step, ordinal);
          if (monitor?.state(before, row) || (monitor?.property.atEnd && network.isFinal(row) && monitor.end(row)))
            return { step, ordinal };
        }
        ordinal++;
      } while (network.enumerator.advance());
    }
    return undefined;
  }
}
