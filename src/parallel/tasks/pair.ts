// One row of a matrix: one protocol against one attacker.
import { withCaveats } from '../../load/caveats.js';
import { withDiagnosis } from '../../load/faults.js';
import { Budget } from '../../search/budget.js';
import type { Job } from '../../verify/job.js';
import type { Report } from '../../verify/result.js';
import { verify } from '../../verify/verify.js';
import { fromPortable, type PortableJob } from '../portable-job.js';

export interface PairInput {
  readonly job: Job | PortableJob;
  readonly megabytes?: number;
  /** The time limit of the whole matrix, and its end as `Date.now()`, which all threads share. */
  readonly seconds?: number;
  readonly deadline?: number;
  /** It may take the time that is left, divided by this. */
  readonly sharedBy?: number;
}

/** A pair that was not searched has only the reason. */
export type PairOutput = Pick<Report, 'results' | 'notes'> | string;

const OUT_OF_TIME = /^the time limit of \S+ s ran out/;

export default async function checkPair(input: PairInput, signal: AbortSignal | undefined): Promise<PairOutput> {
  const { deadline, megabytes } = input;
  const seconds = deadline === undefined ? undefined : (deadline - Date.now()) / 1000;
  const limit = `the time limit of ${input.seconds} s ran out`;
  if (signal?.aborted) return 'it was interrupted';
  if (seconds !== undefined && seconds <= 0) return limit;
  const job = 'scenario' in input.job ? input.job : await fromPortable(input.job);
  const budget = new Budget({ seconds: seconds && seconds / (input.sharedBy ?? 1), megabytes, signal });
  const { results, notes } = await verify(job, budget)
    .then((report) => withCaveats(report, job, budget))
    .catch((error) => {
      throw withDiagnosis(error, job);
    });
  return {
    results: results.map((result) =>
      result.reason ? { ...result, reason: result.reason.replace(OUT_OF_TIME, limit) } : result,
    ),
    notes,
  };
}
