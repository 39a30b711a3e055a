import type { Mismatch } from '../conformance/compare.js';
import { type Confirmation, confirmRun } from '../conformance/confirmation.js';
import { DRIVER_KEYS, Driver, type DriverOptions, rejectBadDriver, Unsupported } from '../conformance/driver.js';
import { pcapOf } from '../conformance/pcap.js';
import { RealNetwork } from '../conformance/real-network.js';
import { follow } from '../counterexample/follow.js';
import { type Counterexample, gridOf } from '../counterexample/format.js';
import { type Job, onFittingGrid } from '../job/job.js';
import { diagnosing } from '../load/faults.js';
import type { Property } from '../model/property.js';
import { viewsNeeded } from '../model/property.js';
import { limitsOf, rejectUnknownOptions } from '../options/options.js';
import { isolated } from '../parallel/isolated.js';
import { Budget } from '../search/budget.js';
import { tryAttack } from '../stages/attempt.js';
import { writeAtomically } from '../support/files.js';
import type { Topology } from '../topology/graph.js';
import { announcedModels, REPLAY_KEYS, type ReplayOptions, replayJob } from './replay.js';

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

async function confirmOn(driver: Driver, attack: Counterexample, job: Job): Promise<Confirmation | undefined> {
  const [property] = job.properties as [Property];
  const [network] = [...job.given!.placements()] as [Topology];
  const confirmOnGrid = async ({ scenario }: Job): Promise<Confirmation | undefined> => {
    const { run } = follow(scenario, property, attack, network);
    return run && confirmRun(driver, scenario, property, network.nodes, run);
  };
  return onFittingGrid(job, confirmOnGrid, gridOf(attack));
}

async function confirmJob(stored: Counterexample, job: Job, options: ConfirmOptions): Promise<Confirmed> {
  const [property] = job.properties as [Property];
  const { id } = property;
  const view = viewsNeeded(property).find((name) => !['routes', 'blacklist'].includes(name));
  if (view) return { outcome: 'not-applicable', detail: `${id} reads the view "${view}", which no driver reports` };
  const driver = await Driver.open(job.scenario.protocol.definition.id, options);
  driver.budget = new Budget(limitsOf(options));
  try {
    await new RealNetwork(driver, job.scenario, job.nodes).reset();
    // With other parameters, or after a change of the model, the attack may need other steps.
    const attempt = await tryAttack(stored, job, driver.budget);
    const confirmation = attempt.counterexample && (await confirmOn(driver, attempt.counterexample, job));
    if (!confirmation)
      return { outcome: 'not-applicable', detail: `the model has no such attack to try: ${attempt.detail}` };
    const { finding, blindness, hasFalseGuilt, firstDifference, aired } = confirmation;
    if (options.pcap !== undefined) writeAtomically(options.pcap, pcapOf(aired));
    const { step, ...difference } = firstDifference ?? {};
    const steps = attempt.sameSteps ? '' : ' (with the steps that `replay` finds in place of the saved ones)';
    const kept = hasFalseGuilt ? 'gives the attacker nothing to answer or to drop' : `keeps ${id}`;
    return {
      outcome: finding ? 'confirmed' : blindness ? 'not-applicable' : 'differs',
      detail: finding
        ? `${driver.name} violates ${id} too${steps}: ${finding.replace(/\.$/, '')}`
        : (blindness ?? `on this run${steps} ${driver.name} ${kept}`),
      ...(firstDifference && { step, difference: difference as Mismatch }),
    };
  } finally {
    driver.close();
  }
}

export async function confirmHere(counterexample: Counterexample, options: ConfirmOptions): Promise<Confirmed> {
  const job = await replayJob(counterexample, options);
  try {
    return await diagnosing(job, () => confirmJob(counterexample, job, options));
  } catch (error) {
    if (error instanceof Unsupported) return { outcome: 'not-applicable', detail: error.message.replace(/\.$/, '') };
    throw error;
  }
}

/** Replays an attack on real code, by default stock ns-3. It loads the model files that the counterexample names. */
export async function confirm(counterexample: Counterexample, options: ConfirmOptions = {}): Promise<Confirmed> {
  rejectUnknownOptions(options, [...REPLAY_KEYS, ...DRIVER_KEYS, 'pcap']);
  rejectBadDriver(options);
  return isolated('confirmHere', confirmHere, [counterexample, options], announcedModels(counterexample, options));
}
