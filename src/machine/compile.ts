// Turns a model's charts into XState machines.
import { type AnyStateMachine, and, assign, createMachine, not, or, type StateValue } from 'xstate';
import type { ChartDefinition, Context, Definition, NamedRule, NodeEvent, Rule } from '../model/definition.js';
import { fault, rejectUnknown, rejectUnknownKeys } from '../model/faults.js';
import { isWildcard } from '../model/real-machine.js';
import {
  activeIn,
  alwaysOf,
  handlersOf,
  isAfter,
  isBuiltInAction,
  isBuiltInEvent,
  isCombinator,
  operandsOf,
  rootOf,
  type StateNode,
  transitionsIn,
} from '../model/xstate-internals.js';
import { messageOf } from '../support/errors.js';

/** The reaction under way, on whose behalf XState calls guards and actions. */
export interface Host {
  context: Context;
  readonly before: { readonly self: string };
  decide(named: NamedRule, event: NodeEvent, params?: unknown): unknown;
  perform(named: NamedRule, event: NodeEvent, params?: unknown): void;
}

/** XState passes nothing of ours to a guard. Reactions are synchronous, so one slot serves them all. */
export const current: { host?: Host; thrownInGuard?: unknown } = {};

/** An event that no chart handles, and that makes each look at its `always` transitions again. */
export const SETTLE: NodeEvent = { type: 'holecheck.settle' };

/** An action at the head of each transition, which reports that it was taken. */
export const TAKEN = 'holecheck.taken';

export interface TransitionLabel {
  /** The model that added its chart. */
  readonly owner: string;
  readonly text: string;
  /** What it waits for, unless that is only a condition. */
  readonly event?: string;
  readonly isDelayed?: true;
}

export interface CompiledChart extends ChartDefinition {
  readonly machine: AnyStateMachine;
  readonly initial: StateValue;
  /** Whether actions run as it enters its initial state. */
  readonly hasEntry: boolean;
  readonly canEnd: boolean;
  /** Whether it uses XState's own actions, such as `assign`. */
  readonly hasBuiltInActions: boolean;
  /** The entries of `per`. */
  readonly keys: ReadonlyMap<string, (event: NodeEvent) => string | undefined>;
  readonly transitions: readonly TransitionLabel[];
  /** Set where an earlier chart has a state with the same id, so that their timers would have one name. */
  timerPrefix?: string;
}

/** The rules that a chart can name. */
type Names = Pick<Definition, 'guards' | 'actions'> & { readonly adapt?: (rule: Rule) => Rule };

type Config = Record<string, unknown>;
type Args = { context: Context; event: NodeEvent };

const MAX_MICROSTEPS = 500;
const STATE_KEYS =
  'id description meta tags type initial states history target entry exit on always after onDone output'.split(' ');
const STATE_TYPES = ['atomic', 'compound', 'parallel', 'final', 'history'];
const TRANSITION_KEYS = ['target', 'guard', 'actions', 'reenter', 'description', 'meta'];

const listOf = (value: unknown): unknown[] => (value === undefined ? [] : Array.isArray(value) ? value : [value]);
const mapValues = <V, W>(
  object: Readonly<Record<string, V>>,
  change: (value: V, key: string) => W,
): Record<string, W> => Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

export const nodesIn = (node: StateNode): StateNode[] => [node, ...Object.values(node.states).flatMap(nodesIn)];

function hostAt(context: Context): Host {
  current.host!.context = context;
  return current.host!;
}

/** The rule behind each guard and action that is made here. */
export const RULES = new WeakMap<object, NamedRule>();

function standingFor(named: NamedRule, made: object): object {
  RULES.set(made, named);
  return made;
}

function guardOf(named: NamedRule): unknown {
  return standingFor(named, ({ context, event }: Args, params: unknown) => {
    try {
      return hostAt(context).decide(named, event, params);
    } catch (error) {
      // XState throws an error of its own instead, which has lost this one's kind and place.
      current.thrownInGuard = error;
      throw error;
    }
  });
}

function actionOf(named: NamedRule): unknown {
  if (isBuiltInAction(named.rule)) return named.rule;
  const action = assign(({ context, event }: Args, params: unknown) => {
    const host = hostAt(context);
    host.perform(named, event, params);
    return host.context;
  });
  return standingFor(named, action);
}

/** Checks the names in a guard or an action, and gives each function in it our scope. */
function compileReference(definition: Names, place: string, what: 'guard' | 'action', value: unknown): unknown {
  if (typeof value === 'function')
    return compileRule(definition, place, what, { rule: definition.adapt?.(value as Rule) ?? (value as Rule) });
  const name = String((value as { type?: string } | null)?.type ?? value);
  rejectUnknown(place, what, name, Object.keys(definition[`${what}s`]));
  return value;
}

function compileRule(definition: Names, place: string, what: 'guard' | 'action', named: NamedRule): unknown {
  const { rule } = named;
  if (what === 'action' ? isCombinator(rule) : isBuiltInAction(rule))
    throw fault(
      place,
      `XState's ${rule.name} cannot stand where ${what === 'guard' ? 'a guard' : 'an action'} belongs.`,
    );
  if (what === 'action') return actionOf(named);
  if (!isCombinator(rule)) return guardOf(named);
  const parts = operandsOf(rule)?.map((part) => compileReference(definition, place, what, part) as never);
  if (!parts) return rule;
  return rule.name === 'not' ? not(parts[0]!) : rule.name === 'and' ? and(parts) : or(parts);
}

/** XState's public functions first start an actor of their own, with no input. It must not run the model's rules. */
const NO_INPUT = new Error('a chart starts only within a reaction');

function contextOf({ input }: { input?: Context }): Context {
  if (!input) throw NO_INPUT;
  return input;
}

/** XState takes a delay that is no number for none, and would fire at once. */
function delayOf(name: string, rule: Rule | number): Rule {
  return (scope) => {
    const duration = typeof rule === 'function' ? rule(scope) : rule;
    if (typeof duration !== 'number')
      throw new Error(`the delay ${name} is ${JSON.stringify(duration)}, and no number`);
    return duration;
  };
}

function implementationsOf(names: Names, place: string): Config {
  return {
    guards: mapValues(names.guards, (named) => compileRule(names, place, 'guard', named)),
    actions: mapValues(names.actions, (named) => compileRule(names, place, 'action', named)),
  };
}

/** A wildcard must not take our own event. */
function unlessSettling(guard: unknown): unknown {
  const isReal = ({ event }: Args): boolean => event !== SETTLE;
  return guard === undefined ? isReal : and([isReal, guard] as never[]);
}

const movesByItself = (node: StateNode): boolean =>
  alwaysOf(node).length > 0 || [...handlersOf(node).keys()].some(isAfter);

/** While such a history is empty, XState enters states that it has not left, which no state of ours can express. */
function rejectOwnHistory(node: StateNode): void {
  const isWithin = (inner: StateNode, outer?: StateNode): boolean =>
    inner.parent !== undefined && (inner.parent === outer || isWithin(inner.parent, outer));
  const targets = transitionsIn(node).flatMap(({ target }) => target ?? []);
  const own = targets.find(({ type, parent }) => type === 'history' && isWithin(node, parent));
  if (own)
    throw new Error(
      `${node.id} leads to the history state ${own.id} without leaving its parent. Enter it from outside.`,
    );
}

function compileChart(definition: Definition, chart: ChartDefinition, shared: Config): CompiledChart {
  const own = chart.imported;
  const names: Names = own
    ? {
        guards: { ...definition.guards, ...own.guards },
        actions: { ...definition.actions, ...own.actions },
        adapt: own.adapt,
      }
    : definition;
  const place = `${chart.owner}, chart ${chart.name}`;
  const transitions: TransitionLabel[] = [];
  const events = [...definition.events, ...Object.keys(definition.frames)];

  const reference = (what: 'guard' | 'action', value: unknown): unknown => compileReference(names, place, what, value);
  let hasBuiltInActions = false;
  const actions = (value: unknown): unknown[] =>
    listOf(value).map((action) => {
      const compiled = reference('action', action);
      const rule = typeof action === 'function' ? action : names.actions[String(Object(action).type ?? action)]!.rule;
      hasBuiltInActions ||= isBuiltInAction(rule as Rule);
      return compiled;
    });

  function transitionsOf(value: unknown, trigger: string, waitsFor: Partial<TransitionLabel> = {}): Config[] {
    // An event that is given `undefined` is taken and does nothing, so that no ancestor sees it.
    return (Array.isArray(value) ? value : [value]).map((each, i) => {
      const config = (typeof each === 'string' || each === undefined ? { target: each } : each) as Config;
      if (typeof config !== 'object' || config === null)
        throw fault(place, `${trigger} is no transition. Write a target, or { target, guard, actions }.`);
      rejectUnknownKeys(place, config, TRANSITION_KEYS);
      const name = typeof config.guard === 'object' ? (config.guard as Config | null)?.type : config.guard;
      const guard = typeof name === 'string' ? name : name ? `guard ${i + 1}` : i > 0 && 'else';
      const label = { ...waitsFor, owner: chart.owner, text: guard ? `${trigger} [${guard}]` : trigger };
      transitions.push(label);
      const condition = config.guard === undefined ? undefined : reference('guard', config.guard);
      return {
        ...config,
        guard: isWildcard(waitsFor.event ?? '') ? unlessSettling(condition) : condition,
        actions: [{ type: TAKEN, params: label }, ...actions(config.actions)],
      };
    });
  }

  function initialOf(config: Config): Config {
    rejectUnknownKeys(place, config, ['target', 'actions', 'description']);
    return { ...config, actions: actions(config.actions) };
  }

  function state(config: Config, path: string): Config {
    if (config.invoke)
      throw fault(place, `${path} has \`invoke\`, and a node runs no other actors. Add a chart instead.`);
    rejectUnknownKeys(place, config, STATE_KEYS);
    if (config.type !== undefined) rejectUnknown(place, 'type of state', String(config.type), STATE_TYPES);
    const table = (name: string): Config => (config[name] ?? {}) as Config;
    return {
      ...config,
      initial: typeof config.initial === 'object' ? initialOf(config.initial as Config) : config.initial,
      entry: actions(config.entry),
      exit: actions(config.exit),
      on: mapValues(table('on'), (value, type) => {
        if (!isWildcard(type) && !isBuiltInEvent(type)) rejectUnknown(place, 'event', type, events);
        return transitionsOf(value, `${path}: ${type}`, { event: type });
      }),
      onDone: config.onDone ? transitionsOf(config.onDone, `${path}: done`) : undefined,
      always: config.always ? transitionsOf(config.always, `${path}: always`) : undefined,
      after: mapValues(table('after'), (value, delay) => {
        if (Number.isNaN(Number(delay))) rejectUnknown(place, 'delay', delay, Object.keys(chart.delays));
        return transitionsOf(value, `${path}: after ${delay}`, { isDelayed: true });
      }),
      states: config.states && mapValues(table('states'), (child, name) => state(child as Config, `${path}.${name}`)),
    };
  }

  for (const type of Object.keys(chart.per ?? {})) rejectUnknown(place, 'event', type, events);
  const config = {
    ...state(chart.config, chart.name),
    // A machine's targets may begin with its own id.
    id: (own && chart.config.id) ?? chart.name,
    context: contextOf,
    options: { maxIterations: MAX_MICROSTEPS },
  };
  const delays = mapValues(chart.delays, (rule, name) => guardOf({ rule: delayOf(name, rule) }));
  try {
    const implementations = own ? implementationsOf(names, place) : shared;
    const machine = createMachine(config as never, { ...implementations, delays } as never);
    const start = machine.resolveState({ value: {}, context: {} });
    if (chart.per && activeIn(start).some(movesByItself)) {
      throw new Error('a chart with `per` rests in its initial state, which can have no `after` or `always`.');
    }
    for (const node of nodesIn(rootOf(machine))) rejectOwnHistory(node);
    const hasEntry = activeIn(start).some((node) => node.entry.length > 0 || typeof node.config.initial === 'object');
    const keys = new Map(Object.entries(chart.per ?? {}));
    const canEnd = nodesIn(rootOf(machine)).some(({ type }) => type === 'final');
    return { ...chart, machine, initial: start.value, hasEntry, canEnd, hasBuiltInActions, keys, transitions };
  } catch (error) {
    throw fault(place, messageOf(error));
  }
}

const compiled = new WeakMap<Definition, readonly CompiledChart[]>();

export function chartsOf(definition: Definition): readonly CompiledChart[] {
  let charts = compiled.get(definition);
  if (!charts) {
    const implementations = implementationsOf(definition, definition.id);
    charts = definition.charts.map((chart) => compileChart(definition, chart, implementations));
    const ids = new Set<string>();
    for (const chart of charts) {
      const own = nodesIn(rootOf(chart.machine)).map(({ id }) => id);
      if (own.some((id) => ids.has(id))) chart.timerPrefix = `${chart.name}:`;
      for (const id of own) ids.add(id);
    }
    compiled.set(definition, charts);
  }
  return charts;
}
