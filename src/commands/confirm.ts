import type { Mismatch } from '../conformance/compare.js';
import { confirmRun } from '../conformance/confirmation.js';
import { Driver, type DriverOptions, Unsupported } from '../conformance/driver.js';
import { pcapOf } from '../conformance/pcap.js';
import { RealNetwork } from '../conformance/real-network.js';
import { follow } from '../counterexample/follow.js';
import type { Counterexample } from '../counterexample/format.js';
import { withDiagnosis } from '../load/faults.js';
import type { Property } from '../model/property.js';
import { onFittingGrid } from '../network/time-grid.js';
import { limitsOf, RESOURCE_KEYS, rejectUnknownOptions } from '../options/options.js';
import { Budget } from '../search/budget.js';
import { UsageError } from '../support/errors.js';
import { writeAtomically } from '../support/files.js';
import type { Topology } from '../topology/graph.js';
import { gridOf, tryAttack } from '../verify/attempt.js';
import type { Job } from '../verify/job.js';
import { type ReplayOptions, replayJob } from './replay.js';

export interface ConfirmOptions extends ReplayOptions, DriverOptions {
  /** A file for the frames of the real run, which Wireshark opens. */
  readonly pcap?: string;
}

export interface Confirmed {
  /** `confirmed` if the property fails on what the real nodes did, even after a difference from the model. */
  readonly outcome: 'confirmed' | 'differs' | 'not-applicable';
  readonly detail: string;
  /** The first step at which the real nodes did something else, if any. 0 is the start. */
  readonly step?: number;
  readonly difference?: Mismatch;
}

export const DRIVER_KEYS = ['driver', 'driverTimeout'];

export function openDriver(options: DriverOptions): Promise<Driver> {
  const { driver, driverTimeout = 1 } = options;
  if (driver?.trim() === '') throw new UsageError('the driver is a command or a C++ file, and cannot be empty.');
  if (!(driverTimeout > 0 && driverTimeout <= 86_400))
    throw new UsageError(`the driver's timeout must be above 0 and at most 86400 seconds, not ${driverTimeout}.`);
  return Driver.open(options);
}

async function confirmOn(
  driver: Driver,
  stored: Counterexample,
  job: Job,
  options: ConfirmOptions,
): Promise<Confirmed> {
  const [property] = job.properties as [Property];
  const view = property.needs?.find((name) => !['attacker', 'routes', 'blacklist'].includes(name));
  if (view)
    return { outcome: 'not-applicable', detail: `${property.id} reads the view "${view}", which no driver reports` };
  await new RealNetwork(driver, job.scenario, job.nodes).reset();
  // With other parameters, or after a change of the model, the attack may need other steps.
  const { counterexample, detail, sameSteps } = await tryAttack(stored, job, new Budget(limitsOf(options)));
  if (!counterexample) return { outcome: 'not-applicable', detail: `the model has no such attack to try: ${detail}` };
  const [{ nodes, links }] = [...job.given!.placements()] as [Topology];
  const { finding, firstDifference, aired } = await onFittingGrid(gridOf(counterexample), (grid) => {
    const scenario = { ...job.scenario, grid };
    return confirmRun(driver, scenario, property, nodes, follow(scenario, property, nodes, links, counterexample).run!);
  });
  if (options.pcap !== undefined) writeAtomically(options.pcap, pcapOf(aired));
  const { step, ...difference } = firstDifference ?? {};
  const steps = sameSteps ? '' : ' (with the steps that `replay` finds in place of the saved ones)';
  return {
    outcome: finding ? 'confirmed' : 'differs',
    detail: finding
      ? `${driver.name} violates ${property.id} too${steps}: ${finding.replace(/\.$/, '')}`
      : `on this run${steps} ${driver.name} keeps ${property.id}`,
    ...(firstDifference && { step, difference: difference as Mismatch }),
  };
}

/** Replays an attack on real code, by default stock ns-3. It loads the model files that the counterexample names. */
export async function confirm(counterexample: Counterexample, options: ConfirmOptions = {}): Promise<Confirmed> {
  rejectUnknownOptions(options, [
    ...RESOURCE_KEYS,
    ...DRIVER_KEYS,
    'protocol',
    'attacker',
    'property',
    'set',
    'pcap',
    'code',
  ]);
  const job = await replayJob(counterexample, options);
  const driver = await openDriver(options);
  try {
    return await confirmOn(driver, counterexample, job, options);
  } catch (error) {
    if (error instanceof Unsupported) return { outcome: 'not-applicable', detail: error.message.replace(/\.$/, '') };
    throw withDiagnosis(error, job);
  } finally {
    driver.close();
  }
}
