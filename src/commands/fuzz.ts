import { withDiagnosis } from '../load/faults.js';
import type { Protocol } from '../model/protocol.js';
import { jobOf } from '../options/job.js';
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
import { isPortable } from '../parallel/portable-job.js';
import { Budget } from '../search/budget.js';
import type { Schedule } from '../search/random/schedule.js';
import { UsageError } from '../support/errors.js';
import { SHAPES, type Shape } from '../topology/shapes.js';
import type { FuzzProgress, Plan } from '../verify/fuzz/random-search.js';
import type { Report } from '../verify/result.js';

export interface FuzzOptions extends QuestionOptions, ResourceOptions {
  /** Each network has exactly this many nodes. Default 20. */
  readonly nodes?: number;
  /** Default 1000, or with `time`, as many as fit. */
  readonly runs?: number;
  /** Repeats a search. Default: a new one, which the report gives. */
  readonly seed?: number;
  /** The kinds of network to draw. Default: all. */
  readonly shape?: Shape | readonly Shape[];
  /** Default true. Without it, a violation is reported as it was found. */
  readonly shrink?: boolean;
  /** Threads, each with a share of the runs and the next seed. Default 1. Models that are given as values run on one. */
  readonly workers?: number;
  readonly onProgress?: (progress: FuzzProgress) => void;
}

const FUZZ_KEYS: readonly (keyof FuzzOptions)[] = [
  ...QUESTION_KEYS,
  ...RESOURCE_KEYS,
  'runs',
  'seed',
  'shape',
  'shrink',
  'workers',
  'onProgress',
];

export const MAX_DRAWN_NODES = 1000;

export function shapesOf(shape: FuzzOptions['shape']): readonly Shape[] {
  return listOf(shape).length > 0 ? listOf(shape).map((each) => oneOf('shape', each, SHAPES)) : SHAPES;
}

export function planOf({
  runs,
  time,
  seed = Math.floor(Math.random() * 2 ** 31),
  shape,
  shrink = true,
}: Omit<FuzzOptions, 'onProgress'>): Plan {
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
  options: FuzzOptions,
  schedule?: Schedule,
): Promise<Report> {
  rejectUnknownOptions(options, FUZZ_KEYS);
  const limits = limitsOf(options);
  const plan = { ...planOf(options), schedule };
  // fast-check is slow to load, and a plain check does not need it.
  const [job, { randomSearch }] = await Promise.all([
    jobOf(protocol, options, 20),
    import('../verify/fuzz/random-search.js'),
  ]);
  if (!job.given) whole('nodes', job.nodes, job.roles.length, MAX_DRAWN_NODES);
  else if (listOf(options.shape).length > 0) throw new UsageError('give either a shape or a topology, not both.');
  const workers = whole('workers', options.workers ?? 1, 1, 1024);
  if (workers > 1 && isPortable(job))
    return (await import('../parallel/fuzz-threads.js')).fuzzOnThreads(job, plan, limits, workers);
  try {
    return await randomSearch(job, plan, new Budget(limits), options.onProgress);
  } catch (error) {
    throw withDiagnosis(error, job);
  }
}

/** Tries random runs on random networks, and shrinks each violation. Its verdict is never `holds`. */
export function fuzz(protocol: string | Protocol, options: FuzzOptions = {}): Promise<Report> {
  return fuzzWith(protocol, options);
}

/** Whether a random search did its job and found nothing. */
export function hasPassed({ results }: Report): boolean {
  const applicable = results.filter(({ verdict }) => verdict !== 'not-applicable');
  return applicable.length > 0 && applicable.every(({ fuzz }) => fuzz?.passed);
}
