// One run of a simulation, on a thread of the pool.

import type { Protocols, SimulateOptions } from '../../options/simulation/options.js';
import { type Plan, planOf } from '../../options/simulation/plan.js';
import type { RunResult } from '../../simulate/metrics.js';
import { runOnce } from './simulation-run.js';

export interface RunOrder {
  readonly protocols: Protocols;
  readonly options: SimulateOptions;
  readonly cell: number;
  readonly seed: number;
}

/** A pool lasts for one question, so a thread reads its files and models once. */
let plan: Promise<Plan> | undefined;

export default async function run(order: RunOrder, signal: AbortSignal | undefined): Promise<RunResult | undefined> {
  plan ??= planOf(order.protocols, order.options);
  return runOnce((await plan).cells[order.cell]!.setupOf(order.seed), signal);
}
