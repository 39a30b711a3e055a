import type { Attacker } from '../../model/attacker.js';
import type { ParameterValue, ParameterValues } from '../../model/parameters.js';
import type { Protocol } from '../../model/protocol.js';
import type { Medium } from '../../simulate/medium.js';
import type { SimulationReport } from '../../simulate/report.js';
import { UsageError } from '../../support/errors.js';
import type { NamedTopology } from '../../topology/graph.js';

export type Protocols = readonly (string | Protocol)[];

type OneOrMore<V> = V | readonly V[];

/** A list of numbers makes a sweep, over every combination. Distances are in metres and times in seconds. */
export interface SimulateOptions {
  /** A paper's experiment. It gives defaults for the other options, and with no protocol named, the protocols too. */
  readonly preset?: string;
  /** Default `classic`. `none` runs honest nodes only, and `a+b` two kinds at once. A list compares them. */
  readonly attacker?: OneOrMore<string | Attacker>;
  /** How many attacker nodes, drawn from those at which no flow ends. Default: what the attacker needs. */
  readonly attackers?: OneOrMore<number>;
  /** The attackers' nodes by name instead, each perhaps with its seconds: `7@20-60`. Default: those that a scenario marks, or M, M1, ... */
  readonly malicious?: OneOrMore<string>;
  /** For each honest role: how many nodes play it at random places or on a grid, or which. Default: as it is declared. */
  readonly roles?: Readonly<Record<string, number | { readonly grid: number } | readonly string[]>>;
  /** Parameters, each for those protocols or attackers that have it. */
  readonly set?: ParameterValues;
  /** Values to run in turn, for parameters and for options that take a number. The first is a plot's x-axis. */
  readonly sweep?: Readonly<Record<string, readonly ParameterValue[]>>;

  /** A file of positions and moves, or a whole ns-2 scenario with its flows. */
  readonly movement?: string;
  /** Links that never change instead: a file, or links such as `S-A,A-D`. `at` and `index` are as for `check`. */
  readonly topology?: string | NamedTopology;
  readonly at?: number;
  readonly index?: number;
  /** The format of the `movement` or `topology` file. Default: told from its content. */
  readonly inputFormat?: string;
  /** With neither, random waypoint. Defaults: 50 nodes in 1000 by 1000, at up to 20 m/s, with pauses of 2. */
  readonly nodes?: OneOrMore<number>;
  readonly area?: readonly [width: number, height: number];
  readonly speed?: OneOrMore<number>;
  readonly pause?: OneOrMore<number>;
  /** Default 250. */
  readonly range?: number;

  /** An ns-2 traffic file or scenario. */
  readonly traffic?: string;
  /** Or flows between named nodes, or a number of random ones. Default: S to D if there are such nodes, else 10. */
  readonly flows?: number | readonly (readonly [source: string, dest: string])[];
  /** How many different destinations the random flows have. Default: one each. */
  readonly destinations?: number;
  /** One flow, as for `check`. */
  readonly source?: string;
  readonly destination?: string;
  /** Packets a second, and their bytes. Defaults: 4 and 512. */
  readonly rate?: number;
  readonly packetSize?: number;

  /** Default `shared`: one channel, with collisions. `ns-3` is ns-3's own 802.11b, and on `ideal` no frame disturbs another. */
  readonly radio?: Medium['radio'];
  /** How a signal fades on ns-3's radio. Default `disc`: not at all within the range. */
  readonly propagation?: Medium['propagation'];
  /** A folder for one capture of each run on ns-3's radio. */
  readonly pcap?: string;
  /** Seconds that ns-3 may take for one answer. Default 60. */
  readonly radioTimeout?: number;
  /** Megabits a second. Default 11. */
  readonly bitrate?: number;
  /** A broadcast waits up to this many milliseconds. Default 10. */
  readonly jitter?: number;
  /** Frames in a send queue. Default 100. */
  readonly queue?: number;
  /** The chance that a receiver misses a frame. Default 0. */
  readonly loss?: number;
  /** Milliseconds to make a signature, and to check one. Defaults: 0.5 and 1, and on the ideal radio 0. */
  readonly signMs?: number;
  readonly verifyMs?: number;

  /** Default 100. */
  readonly duration?: number;
  /** The first seed, and how many to run. Defaults: 1 and 1. */
  readonly seed?: number;
  readonly seeds?: number;
  /** Default: one for each core. The results do not depend on it. */
  readonly workers?: number;
  readonly signal?: AbortSignal;
  readonly onWarning?: (warning: string) => void;
  /** `done` counts runs, and has a fraction for a run under way on this thread. */
  readonly onProgress?: (progress: { readonly done: number; readonly runs: number }) => void;
  /** As for `check`. */
  readonly onPartial?: (report: SimulationReport) => void;
}

export const WAYPOINT_KEYS = ['nodes', 'area', 'speed', 'pause'] as const;
export const FLOW_KEYS = ['flows', 'destinations', 'source', 'destination', 'rate', 'packetSize'] as const;

export const SIMULATE_KEYS: readonly (keyof SimulateOptions)[] = [
  ...(['preset', 'attacker', 'attackers', 'malicious', 'roles', 'set', 'sweep'] as const),
  ...(['movement', 'topology', 'at', 'index', 'inputFormat', ...WAYPOINT_KEYS, 'range'] as const),
  ...(['traffic', ...FLOW_KEYS] as const),
  ...([
    'radio',
    'propagation',
    'pcap',
    'radioTimeout',
    'bitrate',
    'jitter',
    'queue',
    'loss',
    'signMs',
    'verifyMs',
  ] as const),
  ...(['duration', 'seed', 'seeds'] as const),
  ...(['workers', 'signal', 'onWarning', 'onProgress', 'onPartial'] as const),
];

export const MAX_NODES = 5000;

export function within(name: string, value: number, min: number, max: number): number {
  if (typeof value === 'number' && value >= min && value <= max) return value;
  throw new UsageError(`${name} must be a number from ${min} to ${max}, not ${value}.`);
}

/** An option that would change nothing is refused, since its user believes otherwise. */
export function refuse(options: SimulateOptions, names: readonly (keyof SimulateOptions)[], because: string): void {
  const stray = names.find((name) => options[name] !== undefined);
  if (stray) throw new UsageError(`${stray} does not apply, because ${because}.`);
}
