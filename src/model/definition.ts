// A model with its types erased: what the engines read.
import { ACCUSATIONS, accusationsIn } from './accusations.js';
import type { Claim } from './claims.js';
import type { FrameDeclarations } from './fields.js';
import type { NodeId } from './node-id.js';
import type { Parameter, ParameterValues } from './parameters.js';

export interface NodeEvent {
  readonly type: string;
  readonly [field: string]: unknown;
}

export type Context = Readonly<Record<string, unknown>>;
export type Rule<R = unknown> = (scope: never, params?: never) => R;

/** A named guard or action, with the one that it overrides. */
export interface NamedRule {
  readonly rule: Rule;
  readonly inherited?: NamedRule;
  /** Absent for an inline one. */
  readonly name?: string;
}

export interface Stamp {
  readonly type: string;
  readonly created?: Rule<object>;
  readonly relayed?: Rule<object>;
}

export interface ChartDefinition {
  readonly name: string;
  /** The id of the model that added it. */
  readonly owner: string;
  readonly config: Readonly<Record<string, unknown>>;
  readonly per?: Readonly<Record<string, (event: NodeEvent) => string | undefined>>;
  readonly delays: Readonly<Record<string, Rule<number>>>;
  /** It runs only at the nodes that play this role. */
  readonly role?: string;
  /** Only for a chart that was given as a machine of XState's. */
  readonly imported?: {
    /** Its rules whose names the model has too. */
    readonly guards: Readonly<Record<string, NamedRule>>;
    readonly actions: Readonly<Record<string, NamedRule>>;
    /** The fields that it adds to the context, and their first values if those depend on its input. */
    readonly fields: readonly string[];
    readonly contextAt?: (input: { self: NodeId; params: ParameterValues }) => Context;
    /** Gives one of its inline functions the arguments that it expects. */
    readonly adapt: (rule: Rule) => Rule;
  };
}

/** Something that a model declares of itself, perhaps only under some parameters. */
export type Trait<P = ParameterValues> = boolean | ((params: P) => boolean);

/** A sentence, perhaps only under some parameters. */
export type Assumption<P = ParameterValues> = string | ((params: P) => string | false | undefined);

export type View = (scope: { self: NodeId; context: never; params: never }) => unknown;

export interface RoleDeclaration {
  /** How many nodes play it in a check, unless `--role` says. Default 1. */
  readonly count?: number;
  /** The same for a simulation of moving nodes. Default: `count`. */
  readonly simulate?: number;
  /** If false, the charts that the model has so far get no frames at such a node, and no path leads through it. */
  readonly relays?: boolean;
  /** Names its nodes in traces and topologies, as M names an attacker. Default: a letter of its name. */
  readonly letter?: string;
}

export interface HonestRole extends Required<RoleDeclaration> {
  /** The names of the charts that get no frames. */
  readonly deafCharts: readonly string[];
}

export interface ProtocolTraits<Params, F> {
  /** New frames, and new fields of the base's frames. */
  readonly frames?: F;
  /** Gets an `overheard` event for unicasts between others. */
  readonly overhears?: Trait<Params>;
  /** May raise `blacklist`, and so is subject to the properties that speak of blacklists. */
  readonly blacklists?: Trait<Params>;
  /** May use `askNeighbours`. */
  readonly knowsNeighbours?: Trait<Params>;
  /** Its link layer drops a frame whose claimed sender is false. */
  readonly authenticatesSenders?: Trait<Params>;
  /** Kinds of honest node beside relays, such as monitors. No attacker and no end of a flow plays one. */
  readonly roles?: Readonly<Record<string, RoleDeclaration>>;
  /** Sequence numbers at which it changes its mind. The `general` attacker bids each, and one more and one less. */
  readonly thresholds?: (params: Params) => readonly number[];
  /** How long one unit of its timers lasts in a simulation. Default: 100. */
  readonly timerUnitMs?: number;
  /** Built-in properties that are checked beside the standard ones when none is named, such as `route-validity`. */
  readonly properties?: readonly string[];
  /** Standard properties that it gives up by design, as a detector does `delivery`. They are checked only if named. */
  readonly concedes?: readonly string[];
  /** What its paper claims, for `audit` to judge. A protocol does not inherit those of its base. */
  readonly claims?: readonly Claim[];
}

export interface AttackerTraits<Params> {
  /** How many nodes it needs. Default: 1. */
  readonly nodes?: number;
  readonly overhears?: Trait<Params>;
  /** Runs the scheme's honest machine inside, and may hand it frames with `follow`. */
  readonly follows?: Trait<Params>;
  /** Shares a private channel with its partner. */
  readonly tunnel?: Trait<Params>;
  /** @internal */
  readonly drafts?: boolean;
  /** Changes of its parameters under which it can do only less, cheapest first. A search tries these for quick attacks. */
  readonly narrowings?: (params: Params) => readonly Partial<Params>[];
}

export interface Definition
  extends ProtocolTraits<ParameterValues, FrameDeclarations>,
    Omit<AttackerTraits<ParameterValues>, 'narrowings'> {
  readonly kind: 'protocol' | 'attacker';
  readonly id: string;
  /** The id of the model that this one changes. */
  readonly base?: string;
  readonly summary: string;
  readonly source?: string;
  readonly claim?: string;
  readonly rules?: readonly string[];
  readonly assumptions: readonly Assumption[];
  readonly parameters: Readonly<Record<string, Parameter>>;
  readonly frames: FrameDeclarations;
  readonly roles: Readonly<Record<string, HonestRole>>;
  readonly events: readonly string[];
  readonly context: Context;
  readonly guards: Readonly<Record<string, NamedRule>>;
  readonly actions: Readonly<Record<string, NamedRule>>;
  /** What some of those do, each in a line. */
  readonly descriptions?: Readonly<Record<string, string>>;
  readonly charts: readonly ChartDefinition[];
  readonly stamps: readonly Stamp[];
  readonly moves: Readonly<Record<string, Rule<readonly object[]>>>;
  /** For the moves that exist only under some parameters. */
  readonly moveConditions?: Readonly<Record<string, (params: never) => boolean>>;
  /** For each periodic event, its period. */
  readonly periods?: Readonly<Record<string, (params: never) => number | 'none'>>;
  readonly views: Readonly<Record<string, View>>;
  readonly tamper?: Rule;
  readonly forges?: Rule;
  readonly narrowings?: (params: ParameterValues) => readonly ParameterValues[];
  /** Frames that it would forge with fields at their defaults come to it as the event `drafted` instead. */
  readonly drafts?: boolean;
  /** The protocol without any defence that this one builds on, which may be itself. */
  readonly undefended?: Definition;
  /** What takes its place under some parameters. */
  readonly variant?: (params: ParameterValues) => Definition | undefined;
}

/** Where a model or a property came from. With none of these, it was passed as a value. */
export interface Origin<V> {
  /** The tests vouch for it, so a search need not check it again. */
  readonly isBuiltIn?: boolean;
  readonly file?: string;
  /** Loads its file again, with none of the state that the file's code has gathered. */
  readonly reload?: () => Promise<V>;
  /** For a value, which cannot be loaded again. It throws if its rules have changed a variable outside them. */
  readonly checkOutsideState?: () => void;
}

/** A model with a value for each of its parameters. */
export interface Configured extends Origin<Definition> {
  /** The variant for these parameters. */
  readonly definition: Definition;
  readonly params: ParameterValues;
  /** The definition that has the variants. */
  readonly declared?: Definition;
}

export const TRAITS = [
  'overhears',
  'blacklists',
  'knowsNeighbours',
  'authenticatesSenders',
  'follows',
  'tunnel',
] as const;

export function has({ definition, params }: Configured, name: (typeof TRAITS)[number]): boolean {
  const trait = definition[name];
  return typeof trait === 'function' ? trait(params) : trait === true;
}

/** The moves that exist under a model's parameters. */
export function movesOf({ definition, params }: Configured): [name: string, offers: Rule<readonly object[]>][] {
  return Object.entries(definition.moves).filter(
    ([name]) => definition.moveConditions?.[name]?.(params as never) ?? true,
  );
}

/** The periodic timers that exist under a model's parameters. */
export function periodsOf({ definition, params }: Configured): [event: string, period: number][] {
  return Object.entries(definition.periods ?? {}).flatMap(([event, periodOf]): [string, number][] => {
    const period = periodOf(params as never);
    return period === 'none' ? [] : [[event, period]];
  });
}

export function assumptionsOf({ definition, params }: Configured): string[] {
  return definition.assumptions.flatMap((each) => (typeof each === 'string' ? each : each(params)) || []);
}

/** How many milliseconds one unit of a protocol's timers lasts. */
export function timerUnitOf({ definition }: Configured): number {
  return definition.timerUnitMs ?? 100;
}

/** The views that a protocol shows to properties. One that blacklists shows `context.blacklist` unless it has its own. */
export function viewsOf(protocol: Configured): Readonly<Record<string, View>> {
  const blacklist: View = ({ context }) => (context as Context).blacklist;
  const { views } = protocol.definition;
  if (!has(protocol, 'blacklists') && !views.blacklist) return views;
  return { blacklist, ...views, [ACCUSATIONS]: ({ context }) => accusationsIn(context) };
}

export function blank(kind: Definition['kind'], events: readonly string[]): Definition {
  const tables = { parameters: {}, frames: {}, roles: {}, context: {}, guards: {}, actions: {}, moves: {}, views: {} };
  return { kind, id: '', summary: '', events, assumptions: [], charts: [], stamps: [], ...tables };
}

/** The definition behind a public model. */
export function definitionOf(model: { readonly kind: Definition['kind'] }): Definition {
  return (model as unknown as { definition: Definition }).definition;
}
