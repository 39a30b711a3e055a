// Turns a model's charts into XState machines.
import { type AnyStateMachine, and, assign, createMachine, not, or, type StateValue } from 'xstate';
import type { ChartDefinition, Context, Definition, NodeEvent, Rule, Seam } from '../../model/definition.js';
import { fault, rejectUnknownKeys } from '../../model/extend.js';
import { messageOf } from '../../support/errors.js';
import { unknownName } from '../../support/suggest.js';
import { isBuiltInAction, isCombinator } from './built-ins.js';

/** The reaction under way, on whose behalf XState calls guards and actions. */
export interface Host {
  context: Context;
  decide(seam: Seam, event: NodeEvent, params?: unknown): unknown;
  perform(seam: Seam, event: NodeEvent, params?: unknown): void;
}

/** XState passes nothing of ours to a guard. Reactions are synchronous, so one slot serves them all. */
export const current: { host?: Host; thrownInGuard?: unknown } = {};

/** An action at the head of each transition, which reports that it was taken. */
export const TAKEN = 'holecheck.taken';

export interface TransitionLabel {
  /** The model that added its chart. */
  readonly owner: string;
  readonly text: string;
}

export interface CompiledChart extends ChartDefinition {
  readonly machine: AnyStateMachine;
  readonly initial: StateValue;
  /** Whether actions run as it enters its initial state. */
  readonly hasEntry: boolean;
  /** The entries of `per`. */
  readonly keys: ReadonlyMap<string, (event: NodeEvent) => string | undefined>;
  readonly transitions: readonly TransitionLabel[];
}

type Config = Record<string, unknown>;
type Args = { context: Context; event: NodeEvent };

const MAX_MICROSTEPS = 500;
const STATE_KEYS = ['id', 'description', 'type', 'initial', 'states', 'entry', 'exit', 'on', 'always', 'after'];
const TRANSITION_KEYS = ['target', 'guard', 'actions', 'reenter', 'description'];

const listOf = (value: unknown): unknown[] => (value === undefined ? [] : Array.isArray(value) ? value : [value]);
const mapValues = <V, W>(
  object: Readonly<Record<string, V>>,
  change: (value: V, key: string) => W,
): Record<string, W> => Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

function hostAt(context: Context): Host {
  current.host!.context = context;
  return current.host!;
}

/** The rule behind each guard and action that is made here. */
export const SEAMS = new WeakMap<object, Seam>();

function standingFor(seam: Seam, made: object): object {
  SEAMS.set(made, seam);
  return made;
}

function guardOf(seam: Seam): unknown {
  return standingFor(seam, ({ context, event }: Args, params: unknown) => {
    try {
      return hostAt(context).decide(seam, event, params);
    } catch (error) {
      // XState throws an error of its own instead, which has lost this one's kind and place.
      current.thrownInGuard = error;
      throw error;
    }
  });
}

function actionOf(seam: Seam): unknown {
  if (isBuiltInAction(seam.rule)) return seam.rule;
  const action = assign(({ context, event }: Args, params: unknown) => {
    const host = hostAt(context);
    host.perform(seam, event, params);
    return host.context;
  });
  return standingFor(seam, action);
}

/** Checks the names in a guard or an action, and gives each function in it our scope. */
function compileReference(definition: Definition, place: string, what: 'guard' | 'action', value: unknown): unknown {
  if (typeof value === 'function') return compileRule(definition, place, what, { rule: value as Rule });
  const name = String((value as { type?: string } | null)?.type ?? value);
  const names = Object.keys(definition[`${what}s`]);
  if (!names.includes(name)) throw fault(place, unknownName(what, name, names));
  return value;
}

function compileRule(definition: Definition, place: string, what: 'guard' | 'action', seam: Seam): unknown {
  const { rule } = seam;
  if (what === 'action' ? isCombinator(rule) : isBuiltInAction(rule))
    throw fault(
      place,
      `XState's ${rule.name} cannot stand where ${what === 'guard' ? 'a guard' : 'an action'} belongs.`,
    );
  if (what === 'action') return actionOf(seam);
  if (!isCombinator(rule)) return guardOf(seam);
  if (!rule.guards) return rule;
  const parts = rule.guards.map((part) => compileReference(definition, place, what, part)) as never[];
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

function compileChart(definition: Definition, chart: ChartDefinition, implementations: Config): CompiledChart {
  const place = `${chart.owner}, chart ${chart.name}`;
  const transitions: TransitionLabel[] = [];
  const events = [...definition.events, ...Object.keys(definition.frames)];

  function known(what: string, name: string, names: readonly string[]): string {
    if (!names.includes(name)) throw fault(place, unknownName(what, name, names));
    return name;
  }
  const reference = (what: 'guard' | 'action', value: unknown): unknown =>
    compileReference(definition, place, what, value);
  const actions = (value: unknown): unknown[] => listOf(value).map((action) => reference('action', action));

  function transitionsOf(value: unknown, trigger: string): Config[] {
    // An event that is given `undefined` is taken and does nothing, so that no ancestor sees it.
    return (Array.isArray(value) ? value : [value]).map((each, i) => {
      const config = (typeof each === 'string' || each === undefined ? { target: each } : each) as Config;
      if (typeof config !== 'object' || config === null)
        throw fault(place, `${trigger} is no transition. Write a target, or { target, guard, actions }.`);
      rejectUnknownKeys(place, config, TRANSITION_KEYS);
      const guard = typeof config.guard === 'string' ? config.guard : config.guard ? `guard ${i + 1}` : i > 0 && 'else';
      const label = { owner: chart.owner, text: guard ? `${trigger} [${guard}]` : trigger };
      transitions.push(label);
      return {
        ...config,
        guard: config.guard === undefined ? undefined : reference('guard', config.guard),
        actions: [{ type: TAKEN, params: label }, ...actions(config.actions)],
      };
    });
  }

  function initialOf(config: Config): Config {
    rejectUnknownKeys(place, config, ['target', 'actions', 'description']);
    return { ...config, actions: actions(config.actions) };
  }

  function state(config: Config, path: string): Config {
    rejectUnknownKeys(place, config, STATE_KEYS);
    if (config.type !== undefined) known('type of state', String(config.type), ['parallel']);
    const table = (name: string): Config => (config[name] ?? {}) as Config;
    return {
      ...config,
      initial: typeof config.initial === 'object' ? initialOf(config.initial as Config) : config.initial,
      entry: actions(config.entry),
      exit: actions(config.exit),
      on: mapValues(table('on'), (value, type) => transitionsOf(value, `${path}: ${known('event', type, events)}`)),
      always: config.always ? transitionsOf(config.always, `${path}: always`) : undefined,
      after: mapValues(table('after'), (value, delay) => {
        if (Number.isNaN(Number(delay))) known('delay', delay, Object.keys(chart.delays));
        return transitionsOf(value, `${path}: after ${delay}`);
      }),
      states: config.states && mapValues(table('states'), (child, name) => state(child as Config, `${path}.${name}`)),
    };
  }

  for (const type of Object.keys(chart.per ?? {})) known('event', type, events);
  const config = {
    ...state(chart.config, chart.name),
    id: chart.name,
    context: contextOf,
    options: { maxIterations: MAX_MICROSTEPS },
  };
  const delays = mapValues(chart.delays, (rule, name) => guardOf({ rule: delayOf(name, rule) }));
  try {
    const machine = createMachine(config as never, { ...implementations, delays } as never);
    const start = machine.resolveState({ value: {}, context: {} });
    if (chart.per && start._nodes.some((node) => node.always || node.after.length > 0)) {
      throw new Error('a chart with `per` rests in its initial state, which can have no `after` or `always`.');
    }
    const hasEntry = start._nodes.some((node) => node.entry.length > 0 || typeof node.config.initial === 'object');
    const keys = new Map(Object.entries(chart.per ?? {}));
    return { ...chart, machine, initial: start.value, hasEntry, keys, transitions };
  } catch (error) {
    throw fault(place, messageOf(error));
  }
}

const compiled = new WeakMap<Definition, readonly CompiledChart[]>();

export function chartsOf(definition: Definition): readonly CompiledChart[] {
  let charts = compiled.get(definition);
  if (!charts) {
    const implementations = {
      guards: mapValues(definition.guards, (seam) => compileRule(definition, definition.id, 'guard', seam)),
      actions: mapValues(definition.actions, (seam) => compileRule(definition, definition.id, 'action', seam)),
    };
    charts = definition.charts.map((chart) => compileChart(definition, chart, implementations));
    compiled.set(definition, charts);
  }
  return charts;
}
