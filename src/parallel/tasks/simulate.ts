// One run of a simulation.
import { setImmediate } from 'node:timers/promises';
import { placeOfFault } from '../../load/load.js';
import { ModelError } from '../../model/model-error.js';
import type { Protocols, SimulateOptions } from '../../options/simulation/options.js';
import { type Plan, planOf } from '../../options/simulation/plan.js';
import type { RunResult } from '../../simulate/metrics.js';
import type { Setup } from '../../simulate/setup.js';
import { Simulation } from '../../simulate/simulation.js';
import { Stopped } from '../../support/errors.js';

export interface RunOrder {
  readonly cell: number;
  readonly seed: number;
}

/** Nothing if it was interrupted. `onShare` is told how much of it is done. */
export async function runOnce(
  setup: Setup,
  signal: AbortSignal | undefined,
  onShare?: (share: number) => void,
): Promise<RunResult | undefined> {
  if (signal?.aborted) return undefined;
  let simulation: Simulation | undefined;
  try {
    simulation = new Simulation(setup, signal);
    while (await simulation.advance()) {
      onShare?.(Math.min(simulation.clock.now / setup.duration, 1));
      await setImmediate();
      if (signal?.aborted) return undefined;
    }
    return simulation.result();
  } catch (error) {
    if (error instanceof ModelError)
      error.message = placeOfFault([setup.protocol, ...setup.attackers], error) + error.message;
    if (error instanceof Stopped && signal?.aborted) return undefined;
    throw error;
  } finally {
    simulation?.close();
  }
}

/** A pool lasts for one question, so a thread reads its files and models once. */
let plan: Promise<Plan> | undefined;

export async function simulateRun(
  protocols: Protocols,
  { cell, seed }: RunOrder,
  { signal, ...options }: SimulateOptions,
): Promise<RunResult | undefined> {
  plan ??= planOf(protocols, options);
  return runOnce((await plan).cells[cell]!.setupOf(seed), signal);
}
