import type { Job } from '../job/job.js';
import type { Protocol } from '../model/protocol.js';
import { type CheckOptions, checkJob, rejectParts } from '../options/check-job.js';
import { rejectIdleTolerance } from '../options/job.js';
import { limitsOf, whole } from '../options/options.js';
import { isolated } from '../parallel/isolated.js';
import { workerCount } from '../parallel/pool.js';
import { isPortable, toPortable } from '../parallel/portable-job.js';
import { SearchThreads } from '../parallel/search-threads.js';
import { forecastWarning, sizeWarning } from '../report/advice.js';
import { Budget } from '../search/budget.js';
import { CAVEATS, searching, shardRecord } from '../stages/chains.js';
import { inParts, type Run } from '../stages/parts.js';
import { runStages } from '../stages/stage.js';
import { worstLoss } from '../stages/worst-loss.js';
import { UsageError } from '../support/errors.js';
import type { Report } from '../verdict/result.js';
import type { Distribution } from '../verify/distribution.js';
import type { Progress } from '../verify/verify.js';

export { CHECK_KEYS, type CheckOptions } from '../options/check-job.js';

export const MAX_SHARDS = 10_000;

async function distributionOf(options: CheckOptions, job: Job, budget: Budget): Promise<Distribution> {
  const workers = workerCount(options.workers);
  const isStored = options.shard !== undefined || options.checkpoint !== undefined;
  if (options.shard && options.readings)
    throw new UsageError('a shard has no verdict of its own to try under other readings.');
  if (isStored && job.given)
    throw new UsageError(
      'shards and checkpoints share out topologies, so they need a number of nodes and no topology.',
    );
  if (isStored && !isPortable(job))
    throw new UsageError('shards and checkpoints need each model as an id or a file, to tell if it has changed.');
  if (job.given || !isPortable(job)) return {};

  const hasFiles = [job.scenario.protocol, ...job.scenario.attackers, ...job.properties].some(({ file }) => file);
  const fingerprint =
    isStored || (hasFiles && workers > 1)
      ? await (await import('../parallel/fingerprint.js')).fingerprintOf(job)
      : undefined;
  const question = { job: toPortable(job), fingerprint };
  const count = options.shard && whole('the number of shards', options.shard[1], 1, MAX_SHARDS);
  const shard = count
    ? { index: whole('the shard', options.shard![0], 1, count), count, fingerprint: fingerprint! }
    : undefined;
  const folder = options.checkpoint;
  return {
    shard,
    pool: workers > 1 ? new SearchThreads(workers, question, job, budget) : undefined,
    checkpoint:
      folder === undefined
        ? undefined
        : new (await import('../parallel/checkpoint.js')).FolderCheckpoint(folder, job, fingerprint!, shard),
  };
}

async function checkHere(protocol: string | Protocol, options: CheckOptions): Promise<Report> {
  const budget = new Budget(limitsOf(options));
  const job = await checkJob(protocol, options);
  rejectIdleTolerance(options, [job]);
  if (options.shard || options.checkpoint !== undefined) rejectParts(job);
  const warning = options.shard ? undefined : sizeWarning(job);
  if (warning) options.onWarning?.(warning);
  let hasWarned = warning !== undefined;
  const onProgress = (progress: Progress): void => {
    const forecast = hasWarned ? undefined : forecastWarning(job, progress);
    if (forecast) options.onWarning?.(forecast);
    hasWarned ||= forecast !== undefined;
    options.onProgress?.(progress);
  };
  const run: Run = (part, own, onPartial) => checkPart(part, own, { ...options, onProgress, onPartial });
  if (!options.worstLoss) return inParts(job, run, budget, options.onPartial);
  const plain = { ...options, caveats: false, readings: false, onProgress, onPartial: undefined };
  return worstLoss(job, (part, isLast) => (isLast ? run(part, budget) : checkPart(part, budget, plain)));
}

async function checkPart(job: Job, budget: Budget, options: CheckOptions): Promise<Report> {
  const distribution = await distributionOf(options, job, budget);
  const stages = [
    ...searching({ onProgress: options.onProgress }, distribution),
    ...(options.caveats === false ? [] : CAVEATS),
    ...(options.readings ? [(await import('../stages/readings.js')).underOtherReadings] : []),
    ...(options.shard ? [shardRecord] : []),
  ];
  try {
    return await runStages(stages, job, budget, options.onPartial);
  } finally {
    await distribution.pool?.close();
  }
}

/** Searches every run on every network within the bounds. A violation is a result; bad input throws a `HolecheckError`. */
export function check(protocol: string | Protocol, options: CheckOptions = {}): Promise<Report> {
  return isolated('check', checkHere, [protocol, options]);
}
