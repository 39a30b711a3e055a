// Model-based testing: random runs go to the model and to the real code, and the first difference is shrunk.
import type { Counterexample } from '../counterexample/format.js';
import { recordPlainRun } from '../counterexample/record.js';
import { type Oracle, type Plan, RandomSearch } from '../fuzz/random-search.js';
import type { Witness } from '../fuzz/shrink.js';
import type { Job } from '../job/job.js';
import type { Budget } from '../search/budget.js';
import type { FixedNetwork, Path } from '../search/fixed-network.js';
import type { Walk } from '../search/random/walk.js';
import { UsageError } from '../support/errors.js';
import { Comparison, type Mismatch } from './compare.js';
import type { Driver } from './driver.js';
import { LockStep } from './lock-step.js';
import { RealNetwork } from './real-network.js';

export interface Difference extends Mismatch {
  /** The last step of `trace`. 0 is the start. */
  readonly step: number;
  /** The run as the model takes it. */
  readonly trace: Counterexample;
}

export interface Conformance {
  readonly version: 1;
  readonly protocol: string;
  /** What the driver calls itself. */
  readonly implementation: string;
  readonly seed: number;
  /** How many were made. The first that differs is the last. */
  readonly runs: number;
  readonly agreed: number;
  /** What the runs that agreed came to. */
  readonly steps: number;
  readonly frames: Readonly<Record<string, number>>;
  /** Fields that only one side has, or that are symbolic. */
  readonly uncompared: readonly string[];
  /** Why it ended early, if it did. */
  readonly stopped?: string;
  readonly difference?: Difference;
}

const MAX_STEPS = 400;
/** Each step is a few exchanges with the driver. */
const SHRINKING = { states: 40_000 };

/** The oracle by which a run fails where the real code does something else than the model. */
class RealCode implements Oracle {
  readonly uncompared = new Set<string>();
  readonly mismatches = new WeakMap<Path, Mismatch>();
  /** The frames of the latest run, if it agreed. */
  aired: RealNetwork['aired'] | undefined;

  constructor(private readonly driver: Driver) {}

  async judge(
    { steps }: Pick<Walk, 'steps'>,
    network: FixedNetwork,
    names: readonly string[],
  ): Promise<Path | undefined> {
    const real = new RealNetwork(this.driver, network.scenario, network.size);
    const lockStep = new LockStep(network, real);
    const comparison = new Comparison(lockStep, names, true);
    this.aired = undefined;
    await real.reset();
    for (const [i, taken] of steps.entries()) {
      const mismatch = comparison.mismatchIn(await lockStep.take(taken));
      for (const field of comparison.uncompared) this.uncompared.add(field);
      if (!mismatch) continue;
      const run = { links: network.links.links, steps: steps.slice(0, i + 1) };
      this.mismatches.set(run, mismatch);
      return run;
    }
    this.aired = real.aired;
    return undefined;
  }
}

export async function testConformance(
  driver: Driver,
  job: Job,
  plan: Plan & { readonly shrink: boolean },
  budget: Budget,
  onProgress?: (runs: number) => void,
): Promise<Conformance> {
  const search = new RandomSearch(job, { ...plan, maxSteps: MAX_STEPS }, budget);
  const oracle = new RealCode(driver);
  const tally = { agreed: 0, steps: 0, frames: {} as Record<string, number> };
  let difference: Difference | undefined;

  function onRun(_: Oracle, { steps }: Walk): void {
    if (!oracle.aired) return;
    tally.steps += steps.length - 1;
    for (const { frame } of oracle.aired) tally.frames[frame.type] = (tally.frames[frame.type] ?? 0) + 1;
    tally.agreed++;
    onProgress?.(tally.agreed);
  }

  async function onFailure(_: Oracle, found: Witness): Promise<void> {
    const { nodes, run } = plan.shrink ? (await search.shrink(oracle, found, budget.within(SHRINKING))).least : found;
    const { network } = search.networks.testNetwork({ nodes, links: run.links });
    const repeated = budget.isOver ? run : await oracle.judge(run, network, nodes);
    if (!repeated) throw driver.fault('differs from the model on a run, and agrees when that run is repeated');
    const mismatch = oracle.mismatches.get(repeated)!;
    const reason = `At the last step, ${driver.name} differs from the model in the ${mismatch.about} of ${mismatch.node}.`;
    const trace = { ...recordPlainRun(job.scenario, job.properties[0]!, nodes, repeated), reason };
    difference = { step: trace.steps.length, ...mismatch, trace };
  }

  const stopped = await search.run([oracle], { onRun, onFailure });
  if (search.runs === 0 && !stopped) throw new UsageError("the source's part of the network does not hold every role.");
  return {
    version: 1,
    protocol: job.scenario.protocol.definition.id,
    implementation: driver.name,
    seed: plan.seed,
    runs: tally.agreed + Number(difference !== undefined),
    ...tally,
    uncompared: [...oracle.uncompared].sort(),
    // Time is one way to say how long to test.
    ...(stopped && (stopped.limit !== 'time' || Number.isFinite(plan.runs)) && { stopped: stopped.message }),
    ...(difference && { difference }),
  };
}
