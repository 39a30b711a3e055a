// How the work of a check may be shared out. The library supplies these, since they involve threads and files.
import type { Property } from '../model/property.js';
import type { Survey } from '../search/survey.js';
import type { Unit, UnitResult } from '../search/units.js';

export interface Crew {
  readonly size: number;
  /** The states that the running units have visited so far. */
  readonly states: number;
  /** Nothing if the unit met a model's fault, which only the caller's thread can explain. */
  run(
    unit: Unit,
    properties: readonly Property[],
    known: readonly Survey[],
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

export interface Spread {
  readonly crew?: Crew;
  readonly checkpoint?: Checkpoint;
  readonly shard?: Shard;
}
