import type { Conformance } from '../conformance/conformance-test.js';
import { DRIVER_KEYS, Driver, type DriverOptions, rejectBadDriver } from '../conformance/driver.js';
import { type Job, onFittingGrid, sizesUpTo } from '../job/job.js';
import { diagnosing } from '../load/faults.js';
import type { Protocol } from '../model/protocol.js';
import { jobOf } from '../options/job.js';
import { limitsOf, QUESTION_KEYS, RESOURCE_KEYS, rejectUnknownOptions, whole } from '../options/options.js';
import { isolated } from '../parallel/isolated.js';
import { Budget } from '../search/budget.js';
import { type FuzzOptions, MAX_DRAWN_NODES, planOf } from './fuzz.js';

export interface ConformOptions
  extends Omit<FuzzOptions, 'property' | 'workers' | 'caveats' | 'onProgress' | 'onPartial'>,
    DriverOptions {
  /** Networks have up to this many nodes. Default 6. */
  readonly nodes?: number;
  readonly onProgress?: (runs: number) => void;
}

const KEYS = [...QUESTION_KEYS.filter((key) => key !== 'property'), ...RESOURCE_KEYS, ...DRIVER_KEYS];

async function conformHere(protocol: string | Protocol, options: ConformOptions): Promise<Conformance> {
  rejectUnknownOptions(options, [...KEYS, 'runs', 'seed', 'shape', 'shrink', 'onProgress']);
  rejectBadDriver(options);
  const [plan, limits, job] = [planOf(options), limitsOf(options), await jobOf(protocol, options)];
  if (!job.given) whole('nodes', job.nodes, job.roles.length, MAX_DRAWN_NODES);
  const { testConformance } = await import('../conformance/conformance-test.js');
  // A larger network has more that can differ.
  const sizes = sizesUpTo(job, job.nodes).flatMap((size, i) => Array<number>(Math.min(i + 1, 10)).fill(size));
  const driver = await Driver.open(job.scenario.protocol.definition.id, options);
  const budget = new Budget(limits);
  driver.budget = budget;
  const test = (fitted: Job) => testConformance(driver, fitted, { ...plan, sizes }, budget, options.onProgress);
  return diagnosing(job, () => onFittingGrid(job, test)).finally(() => driver.close());
}

/** Gives random runs to a model and to its implementation, and shrinks the first one on which they differ. */
export function conform(protocol: string | Protocol, options: ConformOptions = {}): Promise<Conformance> {
  return isolated('conform', conformHere, [protocol, options]);
}

/** Runs in which no frame was sent would agree with any code. */
export function showsAgreement({ difference, stopped, frames }: Conformance): boolean {
  return !difference && !stopped && Object.keys(frames).length > 0;
}
