import type { Job } from '../../job/job.js';
import { ModelError } from '../../model/model-error.js';
import { OffGrid } from '../../network/time-grid.js';
import { Budget } from '../../search/budget.js';
import type { SearchResult } from '../../search/search-result.js';
import { statesFor, type Unit, type UnitResult, UnitRunner } from '../../search/units.js';
import { Stopped, UsageError } from '../../support/errors.js';
import { fingerprintOf } from '../fingerprint.js';
import { fromPortable, type PortableJob } from '../portable-job.js';

export interface Question {
  readonly job: PortableJob;
  /** Of the job as the main thread loaded it, if it has files that may have been edited since. */
  readonly fingerprint?: string;
}

export interface UnitOrder {
  readonly question: Question;
  readonly unit: Unit;
  /** Indices into the job's properties, and what is known of each. */
  readonly properties: readonly number[];
  readonly known: readonly SearchResult[];
  readonly grid?: number;
  readonly megabytes: number;
  /** Is told how many states it has visited. */
  readonly onStates: (states: number) => void;
}

/** Nothing if the unit cannot be finished here: the main thread then runs it, and reports why. Or else a finer grid. */
export type UnitAnswer = UnitResult | { readonly grid: number } | undefined;

/** A pool serves one question on one grid, and its reactions serve every unit. */
let loaded: { job: Job; runner: UnitRunner } | undefined;

async function load({ job: portable, fingerprint }: Question, grid?: number): Promise<NonNullable<typeof loaded>> {
  const job = await fromPortable(portable);
  if (fingerprint && fingerprint !== (await fingerprintOf(job)))
    throw new UsageError("a model's file changed while it was being checked.");
  return { job, runner: new UnitRunner(statesFor({ ...job.scenario, grid }, job), job) };
}

export async function searchUnit(order: UnitOrder): Promise<UnitAnswer> {
  const { question, unit, properties, known, grid, megabytes, onStates } = order;
  loaded ??= await load(question, grid);
  const { job, runner } = loaded;
  const budget = new Budget({ megabytes });
  budget.onSlice = () => onStates(budget.states);
  try {
    const asked = properties.map((index) => job.properties[index]!);
    const result = await runner.run(unit, asked, [...known], budget);
    await runner.states.recheck.run();
    return result;
  } catch (error) {
    if (error instanceof OffGrid) return { grid: error.grid };
    // This thread's cache can no longer be trusted.
    if (error instanceof ModelError) loaded = undefined;
    if (error instanceof ModelError || error instanceof Stopped) return undefined;
    throw error;
  }
}
