// One run from the start, on which a scheduler makes every choice and some properties are judged.

import type { Chooser } from '../../machine/choice-enumerator.js';
import { ModelError } from '../../model/model-error.js';
import type { Property } from '../../model/property.js';
import type { Monitor } from '../../monitor/monitor.js';
import { OVERFLOW, type Transmission } from '../../network/node-states.js';
import { isFinal, type Taken } from '../../network/steps.js';
import { failureOnCycle } from '../fair-cycle.js';
import type { FixedNetwork, Path } from '../fixed-network.js';
import { FaultOnRun } from '../sweep/sweep.js';
import type { TestNetwork } from './network-cache.js';

export interface RunSoFar {
  /** The state that it has reached. */
  readonly row: Int32Array;
  readonly sent: readonly Transmission[];
  /** Whether a state has come again. */
  readonly isCircling: boolean;
}

export interface Scheduler extends Chooser {
  /** One of the first `count` steps, or nothing to end the run. */
  next(run: RunSoFar, steps: readonly number[], count: number): number | undefined;
}

/** Why a run was cut: it kept returning to earlier states, perhaps with a packet or a round still to come; it reached its limit of steps, or a queue overflowed. */
export type Cut = 'cycle' | 'starvation' | 'length' | 'queue';

export interface Walk {
  readonly steps: readonly Taken[];
  /** The state before each step, and after the last. */
  readonly rows: readonly Int32Array[];
  readonly cut?: Cut;
  readonly outcomes: ReadonlyMap<Property, { readonly violation?: Path; readonly isNonVacuous: boolean }>;
}

interface Watch {
  readonly monitor: Monitor;
  violation?: Path;
  isNonVacuous: boolean;
}

const MAX_REPEATS = 256;

/** Far more steps than any built-in model takes. */
function stepLimit({ size, scenario: { flows, bounds } }: FixedNetwork): number {
  return 2000 + 50 * size * flows.length * bounds.rounds * (bounds.packets + bounds.losses + bounds.linkChanges);
}

class Walker implements RunSoFar {
  readonly sent: Transmission[] = [];
  readonly steps: Taken[] = [];
  readonly rows: Int32Array[];
  /** Where each hash of a state was first seen. `failureOnCycle` compares the states themselves. */
  readonly #firstSeen = new Map<number, number>();
  #open: readonly Watch[];
  #repeats = 0;

  constructor(
    private readonly network: FixedNetwork,
    private readonly watches: readonly Watch[],
  ) {
    this.rows = [network.initial()];
    this.#open = watches;
  }

  get row(): Int32Array {
    return this.rows.at(-1)!;
  }

  get isCircling(): boolean {
    return this.#repeats > 0;
  }

  run(scheduler: Scheduler, limit: number): Cut | undefined {
    const { network, steps } = this;
    const enabled: number[] = [];
    let picks: number[] = [];
    const among: Chooser['among'] = (menu) => {
      const entry = scheduler.among!(menu);
      picks.push(...entry.picks);
      return entry;
    };
    network.chooser = {
      limits: scheduler.limits,
      choose: (count, about) => picks[picks.push(scheduler.choose(count, about)) - 1]!,
      get among() {
        return scheduler.among && among;
      },
    };
    for (;;) {
      const before = this.row;
      const count = network.enabled(before, enabled);
      if (isFinal(enabled, count)) for (const watch of this.#open) if (watch.monitor.end(before)) this.#violated(watch);
      const isSettled = this.watches.length > 0 && this.#open.length === 0;
      const step = count > 0 && !isSettled ? scheduler.next(this, enabled, count) : undefined;
      if (step === undefined) return undefined;
      if (steps.length >= limit) return 'length';

      const row = before.slice();
      picks = [];
      network.apply(row, step);
      steps.push({ step, picks });
      this.rows.push(row);
      if (network.transmitted) this.sent.push(network.transmitted);
      for (const watch of this.#open) {
        if (watch.monitor.step(row) ?? watch.monitor.state(before, row)) this.#violated(watch);
        watch.isNonVacuous ||= watch.monitor.isNonVacuous(row);
      }
      const cut = this.#lookForEndlessness(row);
      if (cut) return cut;
    }
  }

  #violated(watch: Watch, cycleStart?: number): void {
    watch.violation = { links: this.network.links.links, steps: [...this.steps], cycleStart };
    this.#open = this.#open.filter((other) => other !== watch);
  }

  #lookForEndlessness(row: Int32Array): Cut | undefined {
    const { network, steps } = this;
    const { flags } = network.states;
    let [hash, all] = [row[network.size]!, 0];
    for (let node = 0; node < network.size; node++) {
      hash = Math.imul(hash ^ (hash >>> 15), 0x9e3779b1) + row[node]!;
      all |= flags[row[node]!]!;
    }
    if (all & OVERFLOW) return 'queue';
    const first = this.#firstSeen.get(hash >> 0);
    if (first === undefined) this.#firstSeen.set(hash >> 0, steps.length);
    if (first === undefined || this.rows[first]!.some((value, i) => value !== row[i])) return undefined;
    const [rows, taken] = [this.rows.slice(first), steps.slice(first).map(({ step }) => step)];
    for (const watch of this.#open)
      if (failureOnCycle(network, watch.monitor, rows, taken)) this.#violated(watch, first);
    if (++this.#repeats < MAX_REPEATS) return undefined;
    return network.isUnfinished(row) ? 'starvation' : 'cycle';
  }
}

/** It ends early once every property is violated. */
export function walk(
  { network, monitor }: TestNetwork,
  properties: readonly Property[],
  scheduler: Scheduler,
  limit = stepLimit(network),
): Walk {
  const watches = properties.map((property): Watch => ({ monitor: monitor(property), isNonVacuous: false }));
  const walker = new Walker(network, watches);
  try {
    const cut = walker.run(scheduler, limit);
    const outcomes = new Map(watches.map((watch) => [watch.monitor.property, watch]));
    return { steps: walker.steps, rows: walker.rows, cut, outcomes };
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    throw new FaultOnRun(error, network.size, { links: network.links.links, steps: walker.steps });
  } finally {
    network.chooser = network.enumerator;
  }
}
