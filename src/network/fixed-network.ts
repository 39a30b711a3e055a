import type { Property } from '../model/property.js';
import type { Link } from '../topology/graph.js';
import { FixedLinks } from './links.js';
import { Network } from './network.js';
import type { NodeStates } from './node-states.js';
import { Odometer } from './odometer.js';
import { isOptional, type Taken } from './steps.js';
import { GroundTruth } from './truth/ground-truth.js';
import { Judge } from './truth/judge.js';

/** A run on one topology. From `cycleStart` on, its steps repeat for ever. */
export interface Run {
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
  readonly odometer: Odometer;
  readonly #truth: GroundTruth;
  readonly #judges = new Map<Property, Judge>();

  constructor(states: NodeStates, size: number, links: readonly Link[] = []) {
    const odometer = new Odometer();
    super(states, size, new FixedLinks(size, links), odometer);
    this.odometer = odometer;
    this.#truth = new GroundTruth(this);
  }

  judge(property: Property): Judge {
    if (!this.#judges.has(property)) this.#judges.set(property, new Judge(this.#truth, property));
    return this.#judges.get(property)!;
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
    const odometer = new Odometer();
    do {
      const row = before.slice(0, this.width);
      const picks: number[] = [];
      const choose = (count: number, what?: string): number => {
        const moments = what === 'wait' && this.#momentsOf(steering!.waits, count);
        const pick =
          steering!.start[picks.length] ??
          (moments ? moments[odometer.choose(moments.length)]! : odometer.choose(count));
        picks.push(pick);
        return pick;
      };
      this.#applyWith(steering ? { choose } : odometer, row, step);
      yield { step, picks: steering ? picks : odometer.picks, row };
    } while (odometer.advance());
  }

  /** The state after a step whose choices are given. */
  take(before: Int32Array, { step, picks }: Taken): Int32Array {
    const row = before.slice(0, this.width);
    let next = 0;
    this.#applyWith({ choose: () => picks[next++] ?? 0 }, row, step);
    return row;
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
