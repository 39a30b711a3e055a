// XState tries `always` on every event, even on one that the chart does not handle. That can matter only where a guard
// looks at the event, since a chart at rest has already said no to its context.
import type { AnyStateNode, StateValue } from 'xstate';
import type { NamedRule, NodeEvent } from '../model/definition.js';
import { isCombinator } from './built-ins.js';
import { type CompiledChart, RULES } from './compile.js';

const READ = new Error('the event was read');

function noteRead(): never {
  throw READ;
}

const UNREADABLE = new Proxy({} as NodeEvent, { get: noteRead, has: noteRead, ownKeys: noteRead });

/** The rules in a guard. One with parameters is taken to read the event. */
function rulesIn(chart: CompiledChart, guard: unknown): NamedRule[] {
  if (guard === undefined) return [];
  if (typeof guard === 'string') return rulesIn(chart, chart.machine.implementations.guards[guard]);
  if (typeof guard !== 'function') return [{ rule: noteRead }];
  return isCombinator(guard) ? (guard.guards ?? []).flatMap((part) => rulesIn(chart, part)) : [RULES.get(guard)!];
}

const known = new WeakMap<CompiledChart, Map<string, readonly NamedRule[]>>();

/** The rules that decide the `always` transitions of a state. */
export function eventlessRules(chart: CompiledChart, state: StateValue): readonly NamedRule[] {
  const byState = known.get(chart) ?? known.set(chart, new Map()).get(chart)!;
  const key = typeof state === 'string' ? state : JSON.stringify(state);
  if (!byState.has(key)) {
    const active: AnyStateNode[] = chart.machine.resolveState({ value: state, context: {} })._nodes;
    const rules = active.flatMap((node) => node.always ?? []).flatMap(({ guard }) => rulesIn(chart, guard));
    byState.set(key, rules);
  }
  return byState.get(key)!;
}

export function readsEvent(ask: (event: NodeEvent) => unknown): boolean {
  try {
    ask(UNREADABLE);
    return false;
  } catch (error) {
    // Any other fault shows when the rule is asked in earnest.
    return error === READ;
  }
}
