// Who takes part, and within which bounds. Nodes are numbered: named honest nodes, those with an honest role, then attackers, then relays.

import { assumptionsOf, type Configured, has, periodsOf } from '../model/definition.js';
import { framesUnder } from '../model/fields.js';
import type { ParameterValues } from '../model/parameters.js';
import { same } from '../model/tables.js';

export const SENDS = ['quiet', 'usual', 'any'] as const;

export interface Bounds {
  /** Packets of each flow in each round. */
  readonly packets: number;
  /**
   * When a flow's later packets may go.
   * - `quiet`: when no frame waits and no ordinary timer runs.
   * - `usual`: when no frame waits, or right behind the packet before.
   * - `any`: at any step.
   */
  readonly sends: (typeof SENDS)[number];
  readonly rounds: number;
  readonly losses: number;
  readonly linkChanges: number;
  readonly timers: 'patient' | 'eager';
  readonly schedule: 'any' | 'attacker-first';
  /** The lowest and highest first sequence number of a destination. */
  readonly initialSeq: readonly [number, number];
  /** How often each periodic timer may fire. Absent if the models have none. */
  readonly ticks?: number;
  /** How many packets a flow may lose. Only for the properties that allow for that. */
  readonly tolerate?: number;
}

export const DEFAULT_BOUNDS: Bounds = {
  packets: 2,
  sends: 'usual',
  rounds: 1,
  losses: 0,
  linkChanges: 0,
  timers: 'patient',
  schedule: 'any',
  initialSeq: [1, 1],
};

/** What the bounds of a stored file mean if they do not say. */
export const SENDS_BEFORE = 'quiet';

export const DEFAULT_TICKS = 2;
export const DEFAULT_TOLERATED = 2;

/** A valid route that a node holds from the start. */
export interface Preload<Node = number> {
  readonly node: Node;
  readonly dest: Node;
  readonly next: Node;
  readonly hops: number;
  readonly seq: number;
}

export interface Scenario {
  readonly protocol: Configured;
  /** One for each attacker node. Those of one kind stand together. */
  readonly attackers: readonly Configured[];
  /** How many honest nodes a flow or a preloaded route names, or have a role. */
  readonly named: number;
  /** The roles of the last of those. Those of one kind stand together. */
  readonly honestRoles?: readonly string[];
  readonly flows: readonly (readonly [source: number, dest: number])[];
  readonly routes: readonly Preload[];
  readonly bounds: Bounds;
  /** The steps in which time passes, once a search has needed them. */
  readonly grid?: number;
}

type Models = Pick<Scenario, 'protocol' | 'attackers'>;

/** Every parameter's value, by the name that `--set` takes. */
export function parametersOf({ protocol, attackers }: Models): ParameterValues {
  const theirs = attackers.flatMap(({ params }) => Object.entries(params));
  return { ...protocol.params, ...Object.fromEntries(theirs.map(([name, value]) => [`attacker.${name}`, value])) };
}

/** Says which fields attackers fill from a short list. A flag that may be set or not is no limit. */
function triedValues({ definition, params }: Configured): string[] {
  const limits = Object.values(framesUnder(definition.frames, params))
    .flatMap(({ fields }) => Object.entries(fields))
    .filter(([, { kind, tried }]) => tried && !(kind === 'flag' && tried.length > 1))
    .map(([name, { tried }]) => `${name} ${tried!.map((value) => value ?? 'left out').join(' or ')}`);
  return limits.length > 0 ? [`Frames of an attacker's own making have ${[...new Set(limits)].join('; ')}.`] : [];
}

const listsPaths = ({ definition }: Configured): boolean =>
  Object.values(definition.frames).some(({ fields }) =>
    Object.values(fields).some(({ item }) => item?.kind === 'path'),
  );

export function allAssumptions({ protocol, attackers }: Models): string[] {
  const stated = [protocol, ...attackers].flatMap(assumptionsOf);
  if (attackers.length > 0) stated.push(...triedValues(protocol));
  if (listsPaths(protocol) && attackers.some(({ definition }) => definition.forges))
    stated.push('In a list of paths, each path that an attacker makes up has at most 2 names.');
  if (has(protocol, 'knowsNeighbours')) stated.push('Each node knows its neighbours and theirs, truly and at no cost.');
  if (has(protocol, 'authenticatesSenders')) stated.push('An honest node drops a frame whose claimed sender is false.');
  return [...new Set(stated)];
}

/** 0 if there is no periodic timer. */
export function longestPeriod({ protocol, attackers }: Models): number {
  return Math.max(0, ...[protocol, ...attackers].flatMap((model) => periodsOf(model).map(([, period]) => period)));
}

export const hasPeriodicTimers = (models: Models): boolean => longestPeriod(models) > 0;

export function firstRelay({ named, attackers }: Scenario): number {
  return named + attackers.length;
}

export function isAttacker({ named, attackers }: Scenario, node: number): boolean {
  return node >= named && node < named + attackers.length;
}

/** The nodes that play an honest role. Under a protocol that lacks the role, they are relays. */
export function holdersOf({ protocol, named, honestRoles = [] }: Scenario): { node: number; role: string }[] {
  return honestRoles
    .map((role, i) => ({ node: named - honestRoles.length + i, role }))
    .filter(({ role }) => Object.hasOwn(protocol.definition.roles, role));
}

export function range(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i);
}

/** The sizes of the runs of interchangeable nodes. */
export function classesOf(scenario: Scenario, nodes: number): number[] {
  const { named, honestRoles = [] } = scenario;
  const classes = range(named - honestRoles.length).map(() => 1);
  for (const role of new Set(honestRoles)) classes.push(honestRoles.filter((each) => each === role).length);
  for (const [i, { definition, params }] of scenario.attackers.entries()) {
    const previous = scenario.attackers[i - 1];
    if (previous?.definition === definition && same(previous.params, params)) classes[classes.length - 1]!++;
    else classes.push(1);
  }
  return [...classes, nodes - firstRelay(scenario)];
}

/** Whether an attacker has a repertoire, which makes each state far more work. */
export function hasForger({ attackers }: Scenario): boolean {
  return attackers.some(({ definition }) => definition.forges);
}
