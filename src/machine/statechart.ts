// A model's compiled XState machines as plain data, for drawing.
import type { AnyStateNode, AnyTransitionDefinition } from 'xstate';
import type { Definition } from '../model/definition.js';
import { chartsOf, TAKEN } from './compile.js';

export interface ChartTransition {
  /** An event, `always`, or `after` and a delay. */
  readonly trigger: string;
  /** `else` for the last resort among several. */
  readonly guard?: string;
  readonly actions: readonly string[];
  /** The id of a state. Absent if it stays where it is. */
  readonly target?: string;
}

export interface ChartState {
  readonly id: string;
  readonly name: string;
  /** The id of the child in which it starts. Absent if it has no children, or if they run in parallel. */
  readonly initial?: string;
  readonly entry: readonly string[];
  readonly exit: readonly string[];
  /** For each trigger, in the order in which they are tried. */
  readonly transitions: readonly ChartTransition[];
  readonly states: readonly ChartState[];
}

export interface Statechart extends ChartState {
  /** The model that added it. */
  readonly owner: string;
  /** If it runs once for each key: the events that name the instance. */
  readonly per?: readonly string[];
}

const INLINE = '(inline)';

function guardName(guard: unknown): string {
  if (typeof guard === 'string') return guard;
  if (typeof guard === 'object') return (guard as { type: string }).type;
  const { name, guards, stateValue } = guard as { name?: string; guards?: unknown[]; stateValue?: unknown };
  if (guards) return `${name}(${guards.map(guardName).join(', ')})`;
  return stateValue === undefined ? INLINE : `stateIn(${JSON.stringify(stateValue)})`;
}

/** Leaves out the actions with which XState runs `after`, and our own bookkeeping. */
function actionNames(actions: readonly unknown[]): string[] {
  return actions.flatMap((action) => {
    if (typeof action === 'string') return action;
    const { type, id, sendId, event } = action as {
      type?: string;
      id?: unknown;
      sendId?: unknown;
      event?: { type?: string };
    };
    if (type === TAKEN || String(id ?? sendId).startsWith('xstate.after.')) return [];
    if (typeof action === 'object') return type!;
    return event?.type ? `raise(${event.type})` : INLINE;
  });
}

function transitionsOf(candidates: readonly AnyTransitionDefinition[], event: string): ChartTransition[] {
  return candidates.map((transition, i) => ({
    trigger: 'delay' in transition ? `after ${transition.delay}` : event,
    guard: transition.guard ? guardName(transition.guard) : i > 0 ? 'else' : undefined,
    actions: actionNames(transition.actions),
    target: transition.target?.[0]?.id,
  }));
}

function stateOf(node: AnyStateNode): ChartState {
  return {
    id: node.id,
    name: node.key,
    initial: node.type === 'compound' ? node.initial.target[0]!.id : undefined,
    entry: actionNames(node.entry),
    exit: actionNames(node.exit),
    transitions: [
      ...[...node.transitions].flatMap(([event, candidates]) => transitionsOf(candidates, event)),
      ...transitionsOf(node.always ?? [], 'always'),
    ],
    states: Object.values(node.states).map(stateOf),
  };
}

export function statechartsOf(definition: Definition): Statechart[] {
  return chartsOf(definition).map(({ machine, owner, per }) => ({
    owner,
    per: per && Object.keys(per),
    ...stateOf(machine.root),
  }));
}
