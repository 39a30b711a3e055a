// The searches of a comparison.
import { type Order, type Outcome, runComparison } from '../../diff/search.js';
import { Budget, type Limits } from '../../search/budget.js';
import { fromPortable, type LoadedModels, type PortableJob } from '../portable-job.js';

/** A thread lasts for one comparison. */
const loaded: LoadedModels = new Map();

export async function compare(job: PortableJob, other: PortableJob, order: Order, limits: Limits): Promise<Outcome> {
  const { scenario } = await fromPortable(other, loaded);
  return runComparison(await fromPortable(job, loaded), scenario.protocol, order, new Budget(limits));
}
