// How the work of a check may be shared out. `src/parallel` supplies these, since they involve threads and files.
import type { Property } from '../model/property.js';
import type { SearchResult } from '../search/search-result.js';
import type { Unit, UnitResult } from '../search/units.js';

export interface WorkerPool {
  readonly size: number;
  /** The states that the running units have visited so far. */
  readonly states: number;
  /** Nothing if the unit met a model's fault, which only the caller's thread can explain. */
  run(
    unit: Unit,
    properties: readonly Property[],
    known: readonly SearchResult[],
    grid?: number,
  ): Promise<UnitResult | undefined>;
  /** Ends the units that are running. */
  close(): Promise<void>;
}

export interface Checkpoint {
  /** The finished units of one engine and size that speak of all these properties, by their paths. */
  load(unit: Omit<Unit, 'path'>, properties: readonly Property[]): Map<string, UnitResult>;
  save(unit: Unit, properties: readonly Property[], result: UnitResult): void;
}

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly count: number;
  /** Equal only for the same models, parameters and bounds. */
  readonly fingerprint: string;
}

export interface Distribution {
  readonly pool?: WorkerPool;
  readonly checkpoint?: Checkpoint;
  readonly shard?: Shard;
}
