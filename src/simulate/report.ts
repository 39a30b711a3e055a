// What `simulate` returns.
import type { ParameterValues } from '../model/parameters.js';
import type { Medium } from './medium.js';
import type { Summary } from './metrics.js';

/** What a sweep can vary. */
export const AXES = ['nodes', 'speed', 'pause', 'attackers'] as const;
export type Axis = (typeof AXES)[number];

/** One protocol under one attacker, at one point of the sweep. */
export interface SimulationResult extends Summary {
  readonly protocol: string;
  readonly attacker: string;
  readonly nodes: number;
  /** Null where a file gives the movement or the links. */
  readonly speed: number | null;
  readonly pause: number | null;
  readonly attackers: number;
  /** Every parameter's value, and those that the question set. */
  readonly parameters: ParameterValues;
  readonly set: ParameterValues;
  readonly assumptions: readonly string[];
}

export interface SimulationSettings extends Medium {
  readonly preset?: string;
  readonly duration: number;
  readonly seed: number;
  readonly seeds: number;
  /** The file or the links that were given. With neither, nodes move by random waypoint in `area`. */
  readonly movement?: string;
  readonly topology?: string;
  readonly area?: readonly [number, number];
  readonly range?: number;
  /** The file that gave the flows, or else their rate and packet size. */
  readonly traffic?: string;
  readonly flows: number;
  /** Where random flows share their destinations: how many there are. */
  readonly destinations?: number;
  readonly rate?: number;
  readonly packetSize?: number;
}

export interface SimulationReport {
  readonly version: 1;
  /** False if it was interrupted: the results then hold the runs that had ended. */
  readonly complete: boolean;
  readonly settings: SimulationSettings;
  /** The settings that take several values. */
  readonly swept: readonly Axis[];
  readonly results: readonly SimulationResult[];
}
