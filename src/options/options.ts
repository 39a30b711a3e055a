import type { Attacker } from '../model/attacker.js';
import type { ParameterValues } from '../model/parameters.js';
import type { Property } from '../model/property.js';
import { MAX_SEQ } from '../model/sequence.js';
import {
  type Bounds,
  DEFAULT_BOUNDS,
  DEFAULT_TICKS,
  DEFAULT_TOLERATED,
  type Preload,
  SENDS,
} from '../network/scenario.js';
import type { Limits } from '../search/budget.js';
import { UsageError } from '../support/errors.js';
import { unknownName } from '../support/suggest.js';
import type { NamedTopology } from '../topology/graph.js';

type OneOrMore<V> = V | readonly V[];

/** A graphology `Graph`, or what its `export()` returns. */
type GraphologyGraph =
  | { export(): object }
  | { readonly nodes?: readonly { readonly key: string | number }[]; readonly edges?: readonly object[] };

/** What is asked. A model is given by its id, the path of its file, or its value. */
export interface QuestionOptions {
  /** Default `classic`. `none` runs honest nodes only; `a+b`, or a list, gives nodes of different kinds. */
  readonly attacker?: OneOrMore<string | Attacker>;
  /** How many attacker nodes. Default: what the attacker needs. */
  readonly attackers?: number;
  /** Default: the standard properties that apply. */
  readonly property?: OneOrMore<string | Property>;
  /** Every topology up to this size. Default 6. */
  readonly nodes?: number;
  /** One network instead: a file, links such as `S-A,A-D,A-M`, or a graph. */
  readonly topology?: string | NamedTopology | GraphologyGraph;
  /** For a movement file: the time and the radio range. For a file of several graphs: which, from 1. */
  readonly at?: number;
  readonly range?: number;
  readonly index?: number;
  /** The format of the `topology` file, such as `edge-list`. Default: told from its content. */
  readonly inputFormat?: string;
  /** Roles in `topology`. Default: the nodes named S, D and M, or else every place in turn. */
  readonly source?: string;
  readonly destination?: string;
  readonly malicious?: OneOrMore<string>;
  /** For each honest role of the protocol: how many nodes play it, or which nodes of `topology`. Default: as it declares. */
  readonly roles?: Readonly<Record<string, number | readonly string[]>>;
  /** Parameters of the protocol, and with `attacker.` before them, of the attacker. */
  readonly set?: ParameterValues;
  /** Default: one, from S to D. */
  readonly flows?: readonly (readonly [source: string, dest: string])[];
  /** Routes that nodes hold from the start. */
  readonly routes?: readonly Preload<string>[];
  /** Packets of each flow in each round. Default 2. */
  readonly packets?: number;
  /** The packets that a flow may lose under `bounded-loss`. Default 2. It and `recovery` send two more, quietly, by default. */
  readonly tolerate?: number;
  /** When a flow's later packets may go. Default `usual`. */
  readonly sends?: Bounds['sends'];
  readonly rounds?: number;
  readonly losses?: number;
  readonly linkChanges?: number;
  readonly timers?: Bounds['timers'];
  /** How often the slowest periodic timer may fire. Default 2. */
  readonly ticks?: number;
  readonly schedule?: Bounds['schedule'];
  /** A destination's first sequence number, or the lowest and highest to try. Default 1. */
  readonly initialSeq?: number | readonly [number, number];
}

export interface ResourceOptions {
  /** Seconds, after which the verdict is `inconclusive`. */
  readonly time?: number;
  /** Megabytes. Default 4096. */
  readonly memory?: number;
  readonly signal?: AbortSignal;
  /** Is told at once of a question that is unlikely to finish, and of oddities in a file. */
  readonly onWarning?: (warning: string) => void;
}

export const QUESTION_KEYS: readonly (keyof QuestionOptions)[] = [
  'attacker',
  'attackers',
  'property',
  'nodes',
  'topology',
  'at',
  'range',
  'index',
  'inputFormat',
  'source',
  'destination',
  'malicious',
  'roles',
  'set',
  'flows',
  'routes',
  'packets',
  'tolerate',
  'sends',
  'rounds',
  'losses',
  'linkChanges',
  'timers',
  'ticks',
  'schedule',
  'initialSeq',
];
export const RESOURCE_KEYS: readonly (keyof ResourceOptions)[] = ['time', 'memory', 'signal', 'onWarning'];

/** A misspelt bound that was ignored would give a proof of something else. */
export function rejectUnknownOptions(options: object, known: readonly string[]): void {
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new UsageError(unknownName('option', unknown, known));
}

export const listOf = <V>(value: OneOrMore<V> | undefined): readonly V[] =>
  value === undefined ? [] : Array.isArray(value) ? value : [value as V];

export function whole(name: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new UsageError(`${name} must be a whole number from ${min} to ${max}, not ${value}.`);
}

export function oneOf<V extends string>(name: string, value: V, values: readonly V[]): V {
  if (values.includes(value)) return value;
  throw new UsageError(unknownName(name, String(value), values));
}

export function boundsOf(options: QuestionOptions, hasPeriodicTimers: boolean): Bounds {
  const ticks = whole('ticks', options.ticks ?? DEFAULT_TICKS, 0, 100);
  const given = <K extends keyof Bounds>(name: K) =>
    (options[name] ?? DEFAULT_BOUNDS[name]) as NonNullable<QuestionOptions[K]>;
  const [lowest = 1, highest = lowest] = listOf<number>(options.initialSeq);
  whole('the initial number', lowest, 1, MAX_SEQ);
  return {
    packets: whole('packets', given('packets'), 1, 100),
    sends: oneOf('way of sending', given('sends'), SENDS),
    rounds: whole('rounds', given('rounds'), 1, 100),
    losses: whole('losses', given('losses'), 0, 100),
    linkChanges: whole('link changes', given('linkChanges'), 0, 100),
    timers: oneOf('kind of timers', given('timers'), ['patient', 'eager']),
    schedule: oneOf('schedule', given('schedule'), ['any', 'attacker-first']),
    initialSeq: [lowest, whole('the highest initial number', highest, lowest, Math.min(lowest + 999, MAX_SEQ))],
    ...(hasPeriodicTimers && { ticks }),
  };
}

/** For the properties that allow a detector some losses. It cannot save packets that are already under way. */
export function tolerantBoundsOf(usual: Bounds, options: QuestionOptions): Bounds {
  const tolerate = whole('tolerate', options.tolerate ?? DEFAULT_TOLERATED, 0, 98);
  return { ...usual, tolerate, packets: options.packets ?? tolerate + 2, sends: options.sends ?? 'quiet' };
}

export function limitsOf({ time, memory, signal }: ResourceOptions): Limits {
  if (time !== undefined && !(time > 0)) throw new UsageError(`time must be a number of seconds above 0, not ${time}.`);
  return { seconds: time, megabytes: memory === undefined ? undefined : whole('memory', memory, 1, 2 ** 24), signal };
}
