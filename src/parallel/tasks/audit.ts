// One search of an audit.
import { type Probe, type ProbeOutcome, runProbe } from '../../audit/probe.js';
import { Budget, type Limits } from '../../search/budget.js';
import { fromPortable, type LoadedModels, type PortableJob } from '../portable-job.js';

/** A thread lasts for one audit. */
const loaded: LoadedModels = new Map();

export async function probe(job: PortableJob, planned: Probe, limits: Limits): Promise<ProbeOutcome> {
  return runProbe(await fromPortable(job, loaded), planned, new Budget(limits));
}
