import type { Protocol } from '../model/protocol.js';
import { jobOf, rejectIdleTolerance } from '../options/job.js';
import {
  limitsOf,
  listOf,
  oneOf,
  QUESTION_KEYS,
  type QuestionOptions,
  RESOURCE_KEYS,
  type ResourceOptions,
  rejectUnknownOptions,
  whole,
} from '../options/options.js';
import { isolated } from '../parallel/isolated.js';
import { isPortable } from '../parallel/portable-job.js';
import { Budget } from '../search/budget.js';
import type { Schedule } from '../search/random/schedule.js';
import type { FuzzPlan, FuzzProgress } from '../stages/fuzzing/random-runs.js';
import { improvisingScripts } from '../stages/improvising.js';
import { inParts, type Run } from '../stages/parts.js';
import { runStages } from '../stages/stage.js';
import { UsageError } from '../support/errors.js';
import { SHAPES, type Shape } from '../topology/shapes.js';
import type { Report } from '../verdict/result.js';

export interface FuzzOptions extends QuestionOptions, ResourceOptions {
  /** Each network has exactly this many nodes. Default 20. */
  readonly nodes?: number;
  /** Default 1000, or with `time`, as many as fit. */
  readonly runs?: number;
  /** Repeats a search. Default: a new one, which the report gives. */
  readonly seed?: number;
  /** The kinds of network to draw. Default: a mix. */
  readonly shape?: Shape | readonly Shape[];
  /** Default true. Without it, a violation is reported as it was found. */
  readonly shrink?: boolean;
  /** Threads, each with a share of the runs and the next seed. Default 1. Models that are given as values run on one. */
  readonly workers?: number;
  /** Default false. Looks, as `check` does, for an attack by a script that improvises. */
  readonly caveats?: boolean;
  readonly onProgress?: (progress: FuzzProgress) => void;
  /** As for `check`. */
  readonly onPartial?: (report: Report) => void;
}

const FUZZ_KEYS: readonly (keyof FuzzOptions)[] = [
  ...QUESTION_KEYS,
  ...RESOURCE_KEYS,
  'runs',
  'seed',
  'shape',
  'shrink',
  'workers',
  'caveats',
  'onProgress',
  'onPartial',
];

export const MAX_DRAWN_NODES = 1000;
/** A forger's frames can be listed only on a few nodes. */
const SELECTIVE = { share: 0.2, nodes: 7 };

export function shapesOf(shape: FuzzOptions['shape']): readonly Shape[] | undefined {
  return listOf(shape).length > 0 ? listOf(shape).map((each) => oneOf('shape', each, SHAPES)) : undefined;
}

export function planOf({
  runs,
  time,
  seed = Math.floor(Math.random() * 2 ** 31),
  shape,
  shrink = true,
}: Omit<FuzzOptions, 'onProgress'>): Omit<FuzzPlan, 'sizes'> {
  return {
    seed: whole('the seed', seed, -(2 ** 31), 2 ** 32 - 1),
    runs: runs !== undefined ? whole('runs', runs, 1, 1e12) : time === undefined ? 1000 : Number.POSITIVE_INFINITY,
    shapes: shapesOf(shape),
    shrink,
  };
}

/** With a `schedule`, each run follows that one. */
export async function fuzzWith(
  protocol: string | Protocol,
  schedule: Schedule | undefined,
  options: FuzzOptions,
): Promise<Report> {
  rejectUnknownOptions(options, FUZZ_KEYS);
  const [budget, asked] = [new Budget(limitsOf(options)), planOf(options)];
  // fast-check is slow to load, and a plain check does not need it.
  const [job, { randomRuns, scoresOf }, { fuzzOnThreads }] = await Promise.all([
    jobOf(protocol, options, 20),
    import('../stages/fuzzing/random-runs.js'),
    import('../parallel/tasks/fuzz.js'),
  ]);
  rejectIdleTolerance(options, [job]);
  if (!job.given) whole('nodes', job.nodes, job.roles.length, MAX_DRAWN_NODES);
  else if (asked.shapes) throw new UsageError('give either a shape or a topology, not both.');
  const selectivity = job.nodes <= SELECTIVE.nodes && !schedule ? SELECTIVE.share : 0;
  const plan = { ...asked, sizes: [job.nodes], schedule, selectivity };
  const workers = whole('workers', options.workers ?? 1, 1, 1024);
  const run: Run = (part, share, onPartial) => {
    const runs = randomRuns(plan, async (own, onViolation) =>
      workers > 1 && isPortable(part)
        ? fuzzOnThreads(part, plan, own, workers, { onViolation })
        : [await scoresOf(part, plan, own, { onViolation, onProgress: options.onProgress })],
    );
    return runStages([runs, ...(options.caveats ? [improvisingScripts] : [])], part, share, onPartial);
  };
  return inParts(job, run, budget, options.onPartial);
}

/** Tries random runs on random networks, and shrinks each violation. Its verdict is never `holds`. */
export function fuzz(protocol: string | Protocol, options: FuzzOptions = {}): Promise<Report> {
  return isolated('fuzzWith', fuzzWith, [protocol, undefined, options]);
}

/** Whether a random search did its job and found nothing. */
export function hasPassed({ results }: Report): boolean {
  const applicable = results.filter(({ verdict }) => verdict !== 'not-applicable');
  return applicable.length > 0 && applicable.every(({ fuzz }) => fuzz?.passed);
}
