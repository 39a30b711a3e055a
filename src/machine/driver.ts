// The two ways to call XState.
import {
  type AnyMachineSnapshot,
  type AnyStateMachine,
  type ExecutableActionObject,
  initialTransition,
  type StateValue,
  transition,
} from 'xstate';
import type { Context, NodeEvent } from '../model/definition.js';
import { isWildcard } from '../model/real-machine.js';
import {
  activeIn,
  actorNamed,
  alwaysOf,
  collecting,
  type History,
  handlersOf,
  historyValueOf,
  refilled,
  withSelf,
} from '../model/xstate-internals.js';
import { current, SETTLE } from './compile.js';
import { perState } from './per-state.js';

export type Moved = [AnyMachineSnapshot, ExecutableActionObject[]];

export interface Driver {
  start(machine: AnyStateMachine, context: Context): Moved;
  step(machine: AnyStateMachine, state: StateValue, context: Context, event: NodeEvent, history?: History): Moved;
}

/** An actor whose `id` is that of the node. */
const self = actorNamed(() => current.host?.before.self);

/** XState's public functions: what counterexamples are replayed on. */
export const plainDriver: Driver = {
  start: (machine, context) => initialTransition(withSelf(machine, self), context) as Moved,
  step(machine, value, context, event, history) {
    const historyValue = history && historyValueOf(machine, history);
    return transition(withSelf(machine, self), machine.resolveState({ value, context, historyValue }), event) as Moved;
  },
};

interface Template {
  readonly snapshot: AnyMachineSnapshot;
  readonly handles: ReadonlySet<string>;
  readonly hasWildcard: boolean;
}

const templateOf = perState((snapshot): Template => {
  const types = activeIn(snapshot).flatMap((node) => [
    ...handlersOf(node).keys(),
    ...(alwaysOf(node).length > 0 ? [SETTLE.type] : []),
  ]);
  return { snapshot, handles: new Set(types), hasWildcard: types.some(isWildcard) };
});

export function handles(machine: AnyStateMachine, state: StateValue, event: NodeEvent): boolean {
  const template = templateOf(machine, state);
  return template.handles.has(event.type) || (template.hasWildcard && event !== SETTLE);
}

/** A chart that has reached a final state of its own has stopped. */
export const isDone = (machine: AnyStateMachine, state: StateValue): boolean =>
  templateOf(machine, state).snapshot.status === 'done';

/** The same transitions without the inert actor that the public functions build for each call. */
export const fastDriver: Driver = {
  start(machine, context) {
    const actions: ExecutableActionObject[] = [];
    return [machine.getInitialSnapshot(collecting(self, actions), context), actions];
  },
  step(machine, state, context, event, history) {
    const actions: ExecutableActionObject[] = [];
    const snapshot = refilled(templateOf(machine, state).snapshot, context, history);
    return [machine.transition(snapshot, event, collecting(self, actions)), actions];
  },
};
