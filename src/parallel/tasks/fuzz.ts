// One thread's share of a random search.
import { withDiagnosis } from '../../load/faults.js';
import { Budget, type Limits } from '../../search/budget.js';
import { type Plan, randomSearch } from '../../verify/fuzz/random-search.js';
import type { Report } from '../../verify/result.js';
import { fromPortable, type PortableJob } from '../portable-job.js';

export interface FuzzOrder {
  readonly job: PortableJob;
  readonly plan: Plan;
  readonly limits: Omit<Limits, 'signal'>;
}

export default async function run(
  { job: portable, plan, limits }: FuzzOrder,
  signal: AbortSignal | undefined,
): Promise<Report> {
  const job = await fromPortable(portable);
  return randomSearch(job, plan, new Budget({ ...limits, signal })).catch((error) => {
    throw withDiagnosis(error, job);
  });
}
