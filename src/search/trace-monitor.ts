// Follows one run step by step, and says when it has violated a property.

import type { Monitor } from '../monitor/monitor.js';
import { failureOnCycle } from './fair-cycle.js';
import type { FixedNetwork } from './fixed-network.js';

export class TraceMonitor {
  readonly #rows: Int32Array[];
  readonly #steps: number[] = [];

  constructor(
    private readonly network: FixedNetwork,
    private readonly monitor: Monitor,
  ) {
    this.#rows = [network.initial()];
  }

  get row(): Int32Array {
    return this.#rows.at(-1)!;
  }

  /** The network has just taken `step`, and reached `row`. Returns the finding, if there is one now. */
  note(step: number, row: Int32Array): string | undefined {
    const { monitor, network, row: before } = this;
    this.#rows.push(row);
    this.#steps.push(step);
    return monitor.step(row) ?? monitor.state(before, row) ?? (network.isFinal(row) ? monitor.end(row) : undefined);
  }

  /** The finding if the steps from index `start` on form a fair cycle on which the property keeps failing. */
  cycle(start: number): string | undefined {
    return failureOnCycle(this.network, this.monitor, this.#rows.slice(start), this.#steps.slice(start));
  }
}
