// The two ways to call XState. This is the only file that knows the shape of its actor scope.
import {
  type AnyActorScope,
  type AnyMachineSnapshot,
  type AnyStateMachine,
  type ExecutableActionObject,
  initialTransition,
  type StateValue,
  transition,
} from 'xstate';
import type { Context, NodeEvent } from '../model/definition.js';
import { isWildcard } from '../model/real-machine.js';
import { current, SETTLE } from './compile.js';
import type { History } from './reaction.js';

export type Moved = [AnyMachineSnapshot, ExecutableActionObject[]];

export interface Driver {
  start(machine: AnyStateMachine, context: Context): Moved;
  step(machine: AnyStateMachine, state: StateValue, context: Context, event: NodeEvent, history?: History): Moved;
}

function historyValueOf(machine: AnyStateMachine, history: History): AnyMachineSnapshot['historyValue'] {
  const entries = Object.entries(history).map(([id, ids]) => [id, ids.map((each) => machine.getStateNodeById(each))]);
  return Object.fromEntries(entries);
}

export function historyOf({ historyValue }: AnyMachineSnapshot): History | undefined {
  let history: Record<string, string[]> | undefined;
  for (const id in historyValue)
    history = { ...history, [id]: historyValue[id]!.toSorted((a, b) => a.order - b.order).map((node) => node.id) };
  return history;
}

/** The machine, for an actor whose `id` is that of the node. */
function atNode(machine: AnyStateMachine): AnyStateMachine {
  const named = (scope: AnyActorScope): AnyActorScope => ({ ...scope, self: self as never });
  return Object.assign(Object.create(machine), {
    getInitialSnapshot: (scope: AnyActorScope, input: unknown) => machine.getInitialSnapshot(named(scope), input),
    transition: (snapshot: AnyMachineSnapshot, event: NodeEvent, scope: AnyActorScope) =>
      machine.transition(snapshot, event, named(scope)),
  });
}

/** XState's public functions: what counterexamples are replayed on. */
export const plainDriver: Driver = {
  start: (machine, context) => initialTransition(atNode(machine), context) as Moved,
  step(machine, value, context, event, history) {
    const historyValue = history && historyValueOf(machine, history);
    return transition(atNode(machine), machine.resolveState({ value, context, historyValue }), event) as Moved;
  },
};

interface Template {
  readonly snapshot: AnyMachineSnapshot;
  readonly handles: ReadonlySet<string>;
  readonly hasWildcard: boolean;
}

const templates = new WeakMap<AnyStateMachine, Map<string, Template>>();

function templateOf(machine: AnyStateMachine, value: StateValue): Template {
  let known = templates.get(machine);
  if (!known) {
    known = new Map();
    templates.set(machine, known);
  }
  const key = typeof value === 'string' ? value : JSON.stringify(value);
  let template = known.get(key);
  if (!template) {
    const snapshot: AnyMachineSnapshot = machine.resolveState({ value, context: {} });
    const types = snapshot._nodes.flatMap((node) => [
      ...node.transitions.keys(),
      ...(node.always ? [SETTLE.type] : []),
    ]);
    template = { snapshot, handles: new Set(types), hasWildcard: types.some(isWildcard) };
    known.set(key, template);
  }
  return template;
}

export function handles(machine: AnyStateMachine, state: StateValue, event: NodeEvent): boolean {
  const template = templateOf(machine, state);
  return template.handles.has(event.type) || (template.hasWildcard && event !== SETTLE);
}

/** A chart that has reached a final state of its own has stopped. */
export const isDone = (machine: AnyStateMachine, state: StateValue): boolean =>
  templateOf(machine, state).snapshot.status === 'done';

const nothing = (): void => {};
const system = { _sendInspectionEvent: nothing };
const self = {
  system,
  get id(): string | undefined {
    return current.host?.before.self;
  },
};

function scopeFor(actions: ExecutableActionObject[]): AnyActorScope {
  const actionExecutor = (action: ExecutableActionObject): number => actions.push(action);
  return { self, system, defer: nothing, emit: nothing, logger: nothing, actionExecutor } as unknown as AnyActorScope;
}

/** The same transitions without the inert actor that the public functions build for each call. */
export const fastDriver: Driver = {
  start(machine, context) {
    const actions: ExecutableActionObject[] = [];
    return [machine.getInitialSnapshot(scopeFor(actions), context), actions];
  },
  step(machine, state, context, event, history) {
    const actions: ExecutableActionObject[] = [];
    const snapshot = { ...templateOf(machine, state).snapshot, context };
    if (history) snapshot.historyValue = historyValueOf(machine, history);
    return [machine.transition(snapshot, event, scopeFor(actions)), actions];
  },
};

/** Lets the `createActor` of a release before 5.19 run a machine of ours. Its actors leave it to the machine to execute actions. */
export function forAnyRelease(machine: AnyStateMachine): AnyStateMachine {
  const actionExecutor = ({ exec, info, params }: ExecutableActionObject): unknown => exec?.(info, params);
  const completed = (scope: AnyActorScope): AnyActorScope => ({
    ...scope,
    actionExecutor: scope.actionExecutor ?? actionExecutor,
  });
  const { getInitialSnapshot, transition: step } = machine;
  machine.getInitialSnapshot = (scope, input) => getInitialSnapshot.call(machine, completed(scope), input);
  machine.transition = (snapshot, event, scope) => step.call(machine, snapshot, event, completed(scope));
  return machine;
}
