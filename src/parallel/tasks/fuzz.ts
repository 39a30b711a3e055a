// A random search on several threads: independent searches from consecutive seeds.
import type { Job } from '../../job/job.js';
import { diagnosing } from '../../load/faults.js';
import { range } from '../../network/scenario.js';
import { Budget, type Limits } from '../../search/budget.js';
import { type FuzzListener, type FuzzPlan, scoresOf } from '../../stages/fuzzing/random-runs.js';
import type { Score } from '../../stages/fuzzing/score.js';
import { Pool } from '../pool.js';
import { fromPortable, type PortableJob, toPortable } from '../portable-job.js';

export async function fuzzShare(
  portable: PortableJob,
  plan: FuzzPlan,
  { onViolation, ...limits }: Limits & FuzzListener,
): Promise<Score[]> {
  const job = await fromPortable(portable);
  return diagnosing(job, () => scoresOf(job, plan, new Budget(limits), { onViolation }));
}

export async function fuzzOnThreads(
  job: Job,
  plan: FuzzPlan,
  budget: Budget,
  workers: number,
  { onViolation }: FuzzListener,
): Promise<Score[][]> {
  const threads = Math.min(workers, plan.runs);
  const share = budget.within({ megabytes: budget.megabytes / threads });
  const pool = new Pool(share);
  const plans = range(threads).map((i) => ({
    ...plan,
    seed: (plan.seed + i) % 2 ** 32,
    runs: Math.ceil((plan.runs - i) / threads),
  }));
  try {
    return await Promise.all(
      plans.map((own) => pool.run<Score[]>('fuzzShare', toPortable(job), own, { ...share.limits, onViolation })),
    );
  } finally {
    await pool.close();
  }
}
