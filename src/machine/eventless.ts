// XState tries `always` on every event, even on one that the chart does not handle. That can matter only where a guard
// looks at the event, since a chart at rest has already said no to its context.
import type { AnyStateMachine } from 'xstate';
import type { NamedRule, NodeEvent } from '../model/definition.js';
import { activeIn, alwaysOf, implementationsIn, isCombinator, operandsOf } from '../model/xstate-internals.js';
import { RULES } from './compile.js';
import { perState } from './per-state.js';

const READ = new Error('the event was read');

function noteRead(): never {
  throw READ;
}

const UNREADABLE = new Proxy({} as NodeEvent, { get: noteRead, has: noteRead, ownKeys: noteRead });

/** The rules in a guard. One with parameters is taken to read the event. */
function rulesIn(machine: AnyStateMachine, guard: unknown): NamedRule[] {
  if (guard === undefined) return [];
  if (typeof guard === 'string') return rulesIn(machine, implementationsIn(machine).guards[guard]);
  if (typeof guard !== 'function') return [{ rule: noteRead }];
  if (!isCombinator(guard)) return [RULES.get(guard)!];
  return (operandsOf(guard) ?? []).flatMap((part) => rulesIn(machine, part));
}

/** The rules that decide the `always` transitions of a state. */
export const eventlessRules = perState((snapshot): readonly NamedRule[] => {
  const transitions = activeIn(snapshot).flatMap(alwaysOf);
  return transitions.flatMap(({ guard }) => rulesIn(snapshot.machine, guard));
});

export function readsEvent(ask: (event: NodeEvent) => unknown): boolean {
  try {
    ask(UNREADABLE);
    return false;
  } catch (error) {
    // Any other fault shows when the rule is asked in earnest.
    return error === READ;
  }
}
