// One search of an audit.
import { type Probe, type ProbeOutcome, runProbe } from '../../audit/probe.js';
import { withDiagnosis } from '../../load/faults.js';
import { Budget } from '../../search/budget.js';
import type { Job } from '../../verify/job.js';
import { fromPortable, type LoadedModels, type PortableJob } from '../portable-job.js';

export interface AuditOrder {
  readonly job: Job | PortableJob;
  readonly probe: Probe;
  readonly megabytes: number;
  /** As `Date.now()`, which all threads share. */
  readonly deadline: number;
}

/** A thread lasts for one audit. */
const loaded: LoadedModels = new Map();

export default async function run(order: AuditOrder, signal: AbortSignal | undefined): Promise<ProbeOutcome> {
  const job = 'scenario' in order.job ? order.job : await fromPortable(order.job, loaded);
  const seconds = Math.max((order.deadline - Date.now()) / 1000, 0.01);
  return runProbe(job, order.probe, new Budget({ seconds, megabytes: order.megabytes, signal })).catch((error) => {
    throw withDiagnosis(error, job);
  });
}
