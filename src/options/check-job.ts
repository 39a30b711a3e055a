import type { Job } from '../job/job.js';
import type { Protocol } from '../model/protocol.js';
import { REDUCTIONS, type Reduction } from '../search/lazy/reductions.js';
import { UsageError } from '../support/errors.js';
import type { Report } from '../verdict/result.js';
import type { Progress } from '../verify/verify.js';
import { jobOf } from './job.js';
import {
  oneOf,
  QUESTION_KEYS,
  type QuestionOptions,
  RESOURCE_KEYS,
  type ResourceOptions,
  rejectUnknownOptions,
} from './options.js';

export interface CheckOptions extends QuestionOptions, ResourceOptions {
  /** Default `lazy`. Both give the same verdicts and counterexamples. */
  readonly engine?: 'lazy' | 'sweep';
  /** Gives a verdict for every topology, and counts by size. */
  readonly each?: boolean;
  /** Visits every state, even after a violation. */
  readonly keepGoing?: boolean;
  /** Reductions that the lazy search is to do without. */
  readonly without?: readonly Reduction[];
  /** Threads for a long job. Default: one for each core. Models that are given as values run on one. */
  readonly workers?: number;
  /** Searches only share `index` of `count`, from 1. `merge` joins their reports. */
  readonly shard?: readonly [index: number, count: number];
  /** A folder in which finished parts are kept, and from which a stopped run goes on. */
  readonly checkpoint?: string;
  /** Tries each attack and each proof again under every other reading of the protocol's source. */
  readonly readings?: boolean;
  /** Finds how many packets a flow can lose at worst, by checking `bounded-loss` with ever more packets. */
  readonly worstLoss?: boolean;
  /** Default true. Without them a proof comes a little sooner, and may mislead. */
  readonly caveats?: boolean;
  readonly onProgress?: (progress: Progress) => void;
  /** Is told of the report so far. A model's fault ends the call with an error, and this keeps what was finished. */
  readonly onPartial?: (report: Report) => void;
}

const SEARCH_KEYS = [...QUESTION_KEYS, 'engine', 'each', 'keepGoing', 'without'] as const;
export const CHECK_KEYS: readonly (keyof CheckOptions)[] = [
  ...SEARCH_KEYS,
  ...RESOURCE_KEYS,
  'workers',
  'shard',
  'checkpoint',
  'readings',
  'worstLoss',
  'caveats',
  'onProgress',
  'onPartial',
];

const NOT_FOR_WORST_LOSS = ['property', 'packets', 'tolerate', 'rounds', 'shard', 'checkpoint'] as const;

export async function checkJob(protocol: string | Protocol, options: CheckOptions): Promise<Job> {
  rejectUnknownOptions(options, CHECK_KEYS);
  const { engine = 'lazy', each = false, keepGoing = false } = options;
  const without = (options.without ?? []).map((name) => oneOf('reduction', name, REDUCTIONS)).sort();
  const stray = options.worstLoss && NOT_FOR_WORST_LOSS.find((name) => options[name] !== undefined);
  if (stray) throw new UsageError(`the search for the worst loss makes its own checks, so it takes no ${stray}.`);
  return {
    ...(await jobOf(protocol, options.worstLoss ? { ...options, property: 'bounded-loss' } : options)),
    engine: oneOf('engine', engine, ['lazy', 'sweep']),
    each,
    keepGoing,
    without,
  };
}

/** Shards and checkpoints hold the work of one search. */
export function rejectParts({ tolerantBounds, properties }: Job): void {
  const apart = properties.flatMap(({ id, tolerates }) => (tolerates ? id : []));
  if (tolerantBounds)
    throw new UsageError(
      `the bounds of ${apart.join(' and ')} differ from those of the other properties. Name one kind with --property.`,
    );
}
