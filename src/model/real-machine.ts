// A machine from XState's `createMachine`, taken apart into a chart, rules and context. It may be of another 5.x release.
import { nearestName } from '../support/suggest.js';
import type { ChartDefinition, Context, Definition, NamedRule, Rule } from './definition.js';
import { fault } from './faults.js';
import { nodeId } from './node-id.js';
import { resolveParameters } from './parameters.js';
import { implementationsIn, isBuiltInAction, isBuiltInEvent, isCombinator } from './xstate-internals.js';

/** What `createMachine` and `setup(...).createMachine` return. `C` is its context. */
export interface XStateMachine<C = unknown> {
  readonly config: object;
  readonly implementations: object;
  resolveState(config: never): { readonly context: C };
}

export const isMachine = (value: unknown): value is XStateMachine =>
  typeof (value as XStateMachine | undefined)?.resolveState === 'function';

export const isWildcard = (type: string): boolean => type === '*' || type.endsWith('.*');

/** In a real machine `self` is an actor. What a node can show of one is its id. */
function withActorSelf(rule: Rule): Rule {
  if (typeof rule !== 'function' || isBuiltInAction(rule) || isCombinator(rule)) return rule;
  const get = (scope: { self: string }, name: string | symbol): unknown =>
    name === 'self' ? { id: scope.self } : Reflect.get(scope, name);
  return (scope, params) => rule(new Proxy(scope, { get }) as never, params);
}

/** All that a machine says apart from the keys of its tables, the code of its functions included. */
function textOf(value: unknown): string {
  const own = typeof value === 'function' || typeof value === 'string' ? String(value) : '';
  return Object(value) === value ? [own, ...Object.values(value as object).map(textOf)].join(' ') : own;
}

function eventsIn({ on = {}, states = {} }: { on?: object; states?: object }): string[] {
  return [...Object.keys(on), ...Object.values(states).flatMap(eventsIn)];
}

/** A machine need not declare its events. But one that it never raises, and that is nearly a known one, is a slip. */
function newEvents(base: Definition, machine: XStateMachine): string[] {
  const config = machine.config as Context;
  const known = [...base.events, ...Object.keys(base.frames)];
  const text = textOf([config.entry, config.on, config.states, implementationsIn(machine).actions]);
  const isSlip = (type: string): boolean => nearestName(type, known) !== undefined && !text.includes(type);
  return [...new Set(eventsIn(config))].filter(
    (type) => !known.includes(type) && !isWildcard(type) && !isBuiltInEvent(type) && !isSlip(type),
  );
}

export function withMachine(
  base: Definition,
  name: string,
  machine: XStateMachine,
  per: ChartDefinition['per'],
): Definition {
  const {
    context = {},
    schemas: _schemas,
    types: _types,
    version: _version,
    options: _options,
    ...config
  } = machine.config as Context;
  const contextAt = typeof context === 'function' ? (input: object): Context => context({ input }) : undefined;
  const first = contextAt?.({ self: nodeId(0), params: resolveParameters(base, {}) }) ?? (context as Context);
  const replaced = base.charts.find((chart) => chart.name === name)?.imported?.fields ?? [];
  const taken = Object.keys(first).find((field) => Object.hasOwn(base.context, field) && !replaced.includes(field));
  if (taken !== undefined)
    throw fault(
      base.id,
      `the machine ${name} has a context field "${taken}", and so has the model. Choose another name.`,
    );

  // Its rules become the model's, so that `provide` can override them. One whose name is taken stays its own.
  const rules = (group: 'guards' | 'actions', isOwn: boolean): Record<string, NamedRule> =>
    Object.fromEntries(
      Object.entries(implementationsIn(machine)[group])
        .filter(([key]) => Object.hasOwn(base[group], key) === isOwn)
        .map(([key, rule]) => [key, { rule: withActorSelf(rule), name: key }]),
    );
  const delays = Object.entries(implementationsIn(machine).delays).map(([key, rule]) => [key, withActorSelf(rule)]);
  const own = { guards: rules('guards', true), actions: rules('actions', true) };
  const chart: ChartDefinition = {
    name,
    owner: base.id,
    config,
    per,
    delays: Object.fromEntries(delays),
    imported: { ...own, fields: Object.keys(first), contextAt, adapt: withActorSelf },
  };
  return {
    ...base,
    context: { ...base.context, ...first },
    events: [...base.events, ...newEvents(base, machine)],
    guards: { ...base.guards, ...rules('guards', false) },
    actions: { ...base.actions, ...rules('actions', false) },
    charts: withChart(base.charts, chart),
  };
}

/** A chart with the name of another replaces it. */
export function withChart(charts: readonly ChartDefinition[], added: ChartDefinition): ChartDefinition[] {
  const at = charts.findIndex(({ name }) => name === added.name);
  return at < 0 ? [...charts, added] : charts.with(at, added);
}
