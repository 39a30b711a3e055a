import { withCaveats } from '../load/caveats.js';
import { withDiagnosis } from '../load/faults.js';
import type { Protocol } from '../model/protocol.js';
import { type CheckOptions, checkJob } from '../options/check-job.js';
import { limitsOf, whole } from '../options/options.js';
import { workerCount } from '../parallel/pool.js';
import { isPortable, toPortable } from '../parallel/portable-job.js';
import { SearchThreads } from '../parallel/search-threads.js';
import { forecastWarning, sizeWarning } from '../report/advice.js';
import { Budget } from '../search/budget.js';
import { UsageError } from '../support/errors.js';
import type { Distribution } from '../verify/distribution.js';
import type { Job } from '../verify/job.js';
import type { Report } from '../verify/result.js';
import { type Progress, verify } from '../verify/verify.js';

export { CHECK_KEYS, type CheckOptions } from '../options/check-job.js';

export const MAX_SHARDS = 10_000;

async function distributionOf(options: CheckOptions, job: Job): Promise<Distribution> {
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
    pool: workers > 1 ? new SearchThreads(workers, question, job, options.memory) : undefined,
    checkpoint:
      folder === undefined
        ? undefined
        : new (await import('../parallel/checkpoint.js')).FolderCheckpoint(folder, job, fingerprint!, shard),
  };
}

/** Searches every run on every network within the bounds. A violation is a result; bad input throws a `HolecheckError`. */
export async function check(protocol: string | Protocol, options: CheckOptions = {}): Promise<Report> {
  const budget = new Budget(limitsOf(options));
  const job = await checkJob(protocol, options);
  const distribution = await distributionOf(options, job);
  const warning = options.shard ? undefined : sizeWarning(job);
  if (warning) options.onWarning?.(warning);
  let hasWarned = warning !== undefined;
  const onProgress = (progress: Progress): void => {
    const forecast = hasWarned ? undefined : forecastWarning(job, progress);
    if (forecast) options.onWarning?.(forecast);
    hasWarned ||= forecast !== undefined;
    options.onProgress?.(progress);
  };
  try {
    const report = await withCaveats(await verify(job, budget, onProgress, distribution), job, budget);
    return options.readings ? await (await import('./readings.js')).withReadings(report, job, budget) : report;
  } catch (error) {
    throw withDiagnosis(error, job);
  } finally {
    await distribution.pool?.close();
  }
}
