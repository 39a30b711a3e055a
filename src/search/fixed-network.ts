import { ChoiceEnumerator } from '../machine/choice-enumerator.js';
import type { Property } from '../model/property.js';
import { GroundTruth } from '../monitor/ground-truth.js';
import { Monitor } from '../monitor/monitor.js';
import { FixedLinks } from '../network/links.js';
import { Network, StepLog } from '../network/network.js';
import type { NodeStates } from '../network/node-states.js';
import { isOptional, type Taken } from '../network/steps.js';
import { remembered } from '../support/maps.js';
import type { Link } from '../topology/graph.js';

/** A run on one topology. From `cycleStart` on, its steps repeat for ever. */
export interface Path {
  readonly links: readonly Link[];
  /** The first is `START`. */
  readonly steps: readonly Taken[];
  readonly cycleStart?: number;
}

/** Narrows the outcomes of a step to those with these first picks, and with no other waits than these. */
interface Steering {
  readonly start: readonly number[];
  readonly waits: readonly number[];
}

/** The network on one topology at a time. What it has learnt about reactions and properties serves the next one too. */
export class FixedNetwork extends Network {
  declare readonly links: FixedLinks;
  readonly enumerator: ChoiceEnumerator;
  readonly #truth: GroundTruth;
  readonly #monitors = new Map<Property, Monitor>();

  constructor(states: NodeStates, size: number, links: readonly Link[] = []) {
    const enumerator = new ChoiceEnumerator();
    super(states, size, new FixedLinks(size, links), enumerator);
    this.enumerator = enumerator;
    this.#truth = new GroundTruth(this);
  }

  monitor(property: Property): Monitor {
    return remembered(this.#monitors, property, () => new Monitor(this.#truth, property));
  }

  steps(row: Int32Array): number[] {
    const steps: number[] = [];
    this.enabled(row, steps);
    return steps;
  }

  isFinal(row: Int32Array): boolean {
    return this.steps(row).every(isOptional);
  }

  /**
   * Each way in which a step can turn out, or each whose picks begin with `start`. While one is being looked at, the
   * network has just taken it.
   */
  *outcomes(before: Int32Array, step: number, steering?: Steering): Generator<Taken & { readonly row: Int32Array }> {
    const enumerator = new ChoiceEnumerator();
    do {
      const row = before.slice(0, this.width);
      const picks: number[] = [];
      const choose = (count: number, what?: string): number => {
        const moments = what === 'wait' && this.#momentsOf(steering!.waits, count);
        const pick =
          steering!.start[picks.length] ??
          (moments ? moments[enumerator.choose(moments.length)]! : enumerator.choose(count));
        picks.push(pick);
        return pick;
      };
      this.#applyWith(steering ? { choose } : enumerator, row, step);
      yield { step, picks: steering ? picks : enumerator.picks, row };
    } while (enumerator.advance());
  }

  /** The state after a step whose choices are given. */
  take(before: Int32Array, { step, picks }: Taken): Int32Array {
    const row = before.slice(0, this.width);
    let next = 0;
    this.#applyWith({ choose: () => picks[next++] ?? 0 }, row, step);
    return row;
  }

  /** The same, with what happened in the step. */
  observe(before: Int32Array, taken: Taken): { row: Int32Array; log: StepLog } {
    this.log = new StepLog();
    try {
      return { row: this.take(before, taken), log: this.log };
    } finally {
      this.log = undefined;
    }
  }

  #momentsOf(waits: readonly number[], count: number): number[] {
    const step = this.states.grid.use();
    return [0, ...waits.map((time) => Math.round(time / step)).filter((moment) => moment < count)];
  }

  #applyWith(chooser: Network['chooser'], row: Int32Array, step: number): void {
    const usual = this.chooser;
    this.chooser = chooser;
    try {
      this.apply(row, step);
    } finally {
      this.chooser = usual;
    }
  }
}
