// Breadth-first search of one topology, for the shortest way to a violation.

import type { Monitor } from '../../monitor/monitor.js';
import { OVERFLOW } from '../../network/node-states.js';
import type { Taken } from '../../network/steps.js';
import type { Budget } from '../budget.js';
import type { FixedNetwork, Path } from '../fixed-network.js';
import { KeyTable } from '../key-table.js';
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
  /** The payload of each state is its number, in order of arrival. */
  readonly store: KeyTable;
  /** With `keepEdges`, the steps out of each state that was expanded. */
  readonly edges: Edge[][] = [];
  /** For each state: from which it was first reached, by which step and which of its outcomes, and its place in the store. */
  readonly #arrivals: number[];

  constructor(
    readonly network: FixedNetwork,
    private readonly budget: Budget,
    start = network.initial(),
  ) {
    this.store = new KeyTable(network.width, 1, budget);
    this.#arrivals = [-1, 0, 0, this.store.add(start)];
  }

  row(state: number): Int32Array {
    const place = this.#arrivals[4 * state + 3]!;
    return this.store.data.slice(place - this.network.width, place);
  }

  pathTo(state: number): Turn[] {
    const turns: Turn[] = [];
    for (let at = state; at > 0; at = this.#arrivals[4 * at]!) {
      turns.push({ step: this.#arrivals[4 * at + 1]!, ordinal: this.#arrivals[4 * at + 2]! });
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
    const before = this.row(from);
    const row = before.slice();
    if (keepEdges) this.edges[from] = [];
    if (network.flagsOf(before) & OVERFLOW) return undefined;
    network.enumerator.reset();
    for (const step of network.steps(before)) {
      let ordinal = 0;
      do {
        row.set(before);
        network.apply(row, step);
        if (monitor?.step(row)) return { step, ordinal };
        const place = store.add(row);
        if (place >= 0) store.data[place] = store.size - 1;
        if (keepEdges) this.edges[from]!.push({ from, to: store.data[place < 0 ? ~place : place]!, step, ordinal });
        if (place >= 0) {
          this.#arrivals.push(from, step, ordinal, place);
          if (monitor?.state(before, row) || (monitor?.property.atEnd && network.isFinal(row) && monitor.end(row)))
            return { step, ordinal };
        }
        ordinal++;
      } while (network.enumerator.advance());
    }
    return undefined;
  }
}
