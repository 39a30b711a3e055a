// A model's compiled XState machines as plain data, for drawing.

import type { Definition, Rule } from '../model/definition.js';
import {
  alwaysOf,
  handlersOf,
  initialChildOf,
  operandsOf,
  raisedBy,
  rootOf,
  type StateNode,
  servesAfter,
  stateAskedBy,
  type Transition,
} from '../model/xstate-internals.js';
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

export const withDescendants = (state: ChartState): ChartState[] => [state, ...state.states.flatMap(withDescendants)];

/** What a state does without leaving. */
export function innerTransitions({ entry, exit, transitions }: ChartState): ChartTransition[] {
  return [
    ...(entry.length > 0 ? [{ trigger: 'entry', actions: entry }] : []),
    ...transitions.filter(({ target }) => target === undefined),
    ...(exit.length > 0 ? [{ trigger: 'exit', actions: exit }] : []),
  ];
}

const INLINE = '(inline)';

function guardName(guard: unknown): string {
  if (typeof guard === 'string') return guard;
  if (typeof guard === 'object') return (guard as { type: string }).type;
  const [guards, stateValue] = [operandsOf(guard as Rule), stateAskedBy(guard as Rule)];
  if (guards) return `${(guard as Rule).name}(${guards.map(guardName).join(', ')})`;
  return stateValue === undefined ? INLINE : `stateIn(${JSON.stringify(stateValue)})`;
}

/** Leaves out the actions with which XState runs `after`, and our own bookkeeping. */
function actionNames(actions: Transition['actions']): string[] {
  return actions.flatMap((action) => {
    if (typeof action === 'string') return action;
    if (typeof action === 'object') return action.type === TAKEN ? [] : action.type;
    if (servesAfter(action)) return [];
    return raisedBy(action) ? `raise(${raisedBy(action)})` : INLINE;
  });
}

function transitionsOf(candidates: readonly Transition[], event: string): ChartTransition[] {
  return candidates.map((transition, i) => ({
    trigger: 'delay' in transition ? `after ${transition.delay}` : event,
    guard: transition.guard ? guardName(transition.guard) : i > 0 ? 'else' : undefined,
    actions: actionNames(transition.actions),
    target: transition.target?.[0]?.id,
  }));
}

function stateOf(node: StateNode): ChartState {
  return {
    id: node.id,
    name: node.key,
    initial: initialChildOf(node)?.id,
    entry: actionNames(node.entry),
    exit: actionNames(node.exit),
    transitions: [
      ...[...handlersOf(node)].flatMap(([event, candidates]) => transitionsOf(candidates, event)),
      ...transitionsOf(alwaysOf(node), 'always'),
    ],
    states: Object.values(node.states).map(stateOf),
  };
}

export function statechartsOf(definition: Definition): Statechart[] {
  return chartsOf(definition).map(({ machine, owner, per }) => ({
    owner,
    per: per && Object.keys(per),
    ...stateOf(rootOf(machine)),
  }));
}
