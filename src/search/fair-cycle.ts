// Runs that never end: finds a cycle on which a property keeps failing, and which starves no step that must happen.

import type { Monitor } from '../monitor/monitor.js';
import { range } from '../network/scenario.js';
import { firstOf, isOptional, kindOf, secondOf, TIMER } from '../network/steps.js';
import type { Budget } from './budget.js';
import type { FixedNetwork, Path } from './fixed-network.js';
import { type Edge, runOf, StateGraph } from './sweep/state-graph.js';

/** Tells apart the steps that fairness speaks of. A timer's index changes from state to state, and its name does not. */
function dutyOf(network: FixedNetwork, row: Int32Array, step: number): string {
  if (kindOf(step) !== TIMER) return String(step);
  return `${firstOf(step)} ${network.states.all[row[firstOf(step)]!]!.timers[secondOf(step)]!.label.value.name}`;
}

/** The finding if `steps`, which lead from each of `rows` to the next, form a fair cycle on which a property keeps failing. */
export function failureOnCycle(
  network: FixedNetwork,
  monitor: Monitor,
  rows: readonly Int32Array[],
  steps: readonly number[],
): string | undefined {
  const [cycle, last] = [rows.slice(0, -1), rows.at(-1)];
  if (!last || !cycle[0]?.every((value, i) => value === last[i]) || !cycle.every((row) => monitor.onCycle(row)))
    return undefined;
  const taken = new Set(cycle.map((row, i) => dutyOf(network, row, steps[i]!)));
  const isServed = (row: Int32Array): boolean =>
    network.steps(row).every((step) => isOptional(step) || taken.has(dutyOf(network, row, step)));
  return cycle.every(isServed) ? monitor.onCycle(last) : undefined;
}

/** The strongly connected components of a subgraph, by Tarjan's algorithm without recursion. */
function components(edges: readonly Edge[][], states: ReadonlySet<number>): Set<number>[] {
  const [order, low] = [new Map<number, number>(), new Map<number, number>()];
  const [open, found]: [number[], Set<number>[]] = [[], []];
  const frames: { state: number; next: number }[] = [];
  const enter = (state: number): void => {
    low.set(state, order.size);
    order.set(state, order.size);
    open.push(state);
    frames.push({ state, next: 0 });
  };
  const lower = (state: number, to: number | undefined): void => {
    if (to !== undefined) low.set(state, Math.min(low.get(state)!, to));
  };
  for (const root of states) {
    if (!order.has(root)) enter(root);
    while (frames.length > 0) {
      const frame = frames.at(-1)!;
      const to = edges[frame.state]![frame.next++]?.to;
      if (to !== undefined) {
        if (states.has(to) && !order.has(to)) enter(to);
        else lower(frame.state, low.get(to));
        continue;
      }
      frames.pop();
      if (low.get(frame.state) !== order.get(frame.state)) lower(frames.at(-1)!.state, low.get(frame.state));
      else {
        found.push(new Set(open.splice(open.lastIndexOf(frame.state))));
        for (const state of found.at(-1)!) low.delete(state);
      }
    }
  }
  return found;
}

/** The fair cycles of one topology. */
export class Cycles {
  private constructor(private readonly graph: StateGraph) {}

  static async of(network: FixedNetwork, budget: Budget, maxStates?: number): Promise<Cycles> {
    const graph = new StateGraph(network, budget);
    await graph.search(undefined, { keepEdges: true, maxStates });
    return new Cycles(graph);
  }

  /** Whether one of them keeps a packet or a round from ever coming. */
  starves(): boolean {
    return this.fairComponents(this.#statesWith((row) => this.graph.network.isUnfinished(row))).length > 0;
  }

  /** A run that ends in one on which the property keeps failing. */
  failingRun(monitor: Monitor): Path | undefined {
    const failing = this.#statesWith((row) => monitor.onCycle(row) !== undefined);
    const fair = this.fairComponents(failing);
    const start = [...failing].find((state) => fair.some((component) => component.has(state)));
    if (start === undefined) return undefined;
    const prefix = this.graph.pathTo(start);
    const tour = this.tour(fair.find((component) => component.has(start))!, start);
    return { ...runOf(this.graph.network, [...prefix, ...tour]), cycleStart: prefix.length };
  }

  #statesWith(holds: (row: Int32Array) => boolean): Set<number> {
    return new Set(range(this.graph.edges.length).filter((state) => state > 0 && holds(this.graph.row(state))));
  }

  /** The components in which each step that is enabled somewhere is also taken. */
  fairComponents(states: ReadonlySet<number>): Set<number>[] {
    return components(this.graph.edges, states).flatMap((component) => {
      const inside = [...component].flatMap((state) => this.#within(component, state));
      if (inside.length === 0) return [];
      const taken = new Set(inside.map((edge) => this.#duty(edge)));
      const served = [...component].filter((state) => this.#dutiesAt(state).every((duty) => taken.has(duty)));
      return served.length === component.size ? [component] : this.fairComponents(new Set(served));
    });
  }

  /** A closed walk from `start` that takes each step that is enabled anywhere on it. */
  tour(component: ReadonlySet<number>, start: number): Edge[] {
    const walk: Edge[] = [];
    for (;;) {
      const at = walk.at(-1)?.to ?? start;
      const taken = new Set(walk.map((edge) => this.#duty(edge)));
      const owed = new Set(
        [start, ...walk.map(({ to }) => to)]
          .flatMap((state) => this.#dutiesAt(state))
          .filter((duty) => !taken.has(duty)),
      );
      if (owed.size === 0 && at === start && walk.length > 0) return walk;
      walk.push(
        ...this.#shortest(component, at, (edge) => (owed.size > 0 ? owed.has(this.#duty(edge)) : edge.to === start)),
      );
    }
  }

  #shortest(component: ReadonlySet<number>, from: number, isGoal: (edge: Edge) => boolean): Edge[] {
    const ways = new Map<number, Edge[]>([[from, []]]);
    for (const [state, way] of ways) {
      for (const edge of this.#within(component, state)) {
        if (isGoal(edge)) return [...way, edge];
        if (!ways.has(edge.to)) ways.set(edge.to, [...way, edge]);
      }
    }
    throw new Error('a fair component holds every step that it enables');
  }

  #within(component: ReadonlySet<number>, state: number): Edge[] {
    return this.graph.edges[state]!.filter(({ to }) => component.has(to));
  }

  #duty({ from, step }: Edge): string {
    return dutyOf(this.graph.network, this.graph.row(from), step);
  }

  #dutiesAt(state: number): string[] {
    return this.graph.edges[state]!.filter(({ step }) => !isOptional(step)).map((edge) => this.#duty(edge));
  }
}
