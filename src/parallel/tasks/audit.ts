// The searches of an audit.
import { type Probe, type ProbeOutcome, runProbe } from '../../audit/probe.js';
import { type Study, studyOf } from '../../audit/study.js';
import type { Counterexample } from '../../counterexample/format.js';
import { Budget, type Limits } from '../../search/budget.js';
import { fromPortable, type LoadedModels, type PortableJob } from '../portable-job.js';

/** A thread lasts for one audit. */
const loaded: LoadedModels = new Map();

export async function probe(job: PortableJob, planned: Probe, limits: Limits): Promise<ProbeOutcome> {
  return runProbe(await fromPortable(job, loaded), planned, new Budget(limits));
}

export async function study(job: PortableJob, attack: Counterexample, limits: Limits): Promise<Study> {
  return studyOf(await fromPortable(job, loaded), attack, new Budget(limits));
}
