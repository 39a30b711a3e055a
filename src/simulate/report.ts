// What `simulate` returns.
import type { ParameterValues } from '../model/parameters.js';
import { remembered } from '../support/maps.js';
import type { Spell } from '../topology/ns2/traffic.js';
import type { Medium } from './medium.js';
import { type Difference, differenceOf, type Summary } from './statistics.js';

export const SIMULATION_VERSION = 2;

/** The settings that every result shows, and whose options take a list. */
export const AXES = ['nodes', 'speed', 'pause', 'attackers'] as const;

/** One protocol under one attacker, at one point of the sweep. */
export interface Label {
  readonly protocol: string;
  readonly attacker: string;
  readonly nodes: number;
  /** Null where a file gives the movement or the links. */
  readonly speed: number | null;
  readonly pause: number | null;
  readonly attackers: number;
  /** When each attacker attacks, unless all do so throughout. */
  readonly spells?: readonly (readonly Spell[])[];
  /** The value of each setting that is swept. */
  readonly point: ParameterValues;
  /** Every parameter's value, and those that the question set. */
  readonly parameters: ParameterValues;
  readonly set: ParameterValues;
  readonly assumptions: readonly string[];
}

export interface SimulationResult extends Label, Summary {
  /** The version of holecheck, and a hash of the code and parameters of the models. A file of version 1 has neither. */
  readonly holecheck?: string;
  readonly modelHash?: string;
  /** From the first protocol that met the same attacker at the same point. */
  readonly difference?: Difference;
}

/** A setting that is swept has its first value here. */
export interface SimulationSettings extends Medium {
  /** The release that ran ns-3's radio. */
  readonly ns3?: string;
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
  readonly version: typeof SIMULATION_VERSION;
  /** False if it was interrupted: the results then hold the runs that had ended. */
  readonly complete: boolean;
  readonly settings: SimulationSettings;
  /** The settings that take several values. */
  readonly swept: readonly string[];
  readonly results: readonly SimulationResult[];
}

/** Gives each result its difference from the first that met the same. */
export function withDifferences(results: readonly SimulationResult[]): SimulationResult[] {
  const firsts = new Map<string, SimulationResult>();
  return results.map((result) => {
    const first = remembered(firsts, JSON.stringify([result.attacker, result.attackers, result.point]), () => result);
    return first === result ? result : { ...result, difference: differenceOf(result.runs, first.protocol, first.runs) };
  });
}
