// All that we use of XState beyond its documented API. A new release of XState is checked against this file.
import type {
  AnyActorScope,
  AnyMachineSnapshot,
  AnyStateMachine,
  AnyStateNode,
  AnyTransitionDefinition,
  ExecutableActionObject,
  StateValue,
} from 'xstate';
import type { Context, NodeEvent, Rule } from './definition.js';

// Its own guards and actions are functions that do nothing when called: the work is in their fields.

export interface Combinator {
  /** `and`, `or`, `not` or `stateIn`. */
  readonly name: string;
  readonly check: unknown;
}

/** A guard or an action as a chart names it: by name, by name with parameters, or inline. */
export type Reference = string | { readonly type: string; readonly params?: unknown } | Rule;

interface BuiltIn {
  readonly type?: string;
  readonly guards?: readonly Reference[];
  readonly stateValue?: StateValue;
  readonly assignment?: object;
  readonly event?: { readonly type?: string };
  readonly id?: unknown;
  readonly sendId?: unknown;
}

export const isCombinator = (rule: object): rule is Combinator => 'check' in rule;
export const isBuiltInAction = (rule: object): boolean => 'resolve' in rule;
/** Of `and`, `or` and `not`. */
export const operandsOf = (guard: object): BuiltIn['guards'] => (guard as BuiltIn).guards;
/** Of `stateIn`. */
export const stateAskedBy = (guard: object): BuiltIn['stateValue'] => (guard as BuiltIn).stateValue;
/** Of `assign`. */
export const assignmentOf = (action: object): BuiltIn['assignment'] => (action as BuiltIn).assignment;
/** Of `raise`, unless a function makes the event. */
export const raisedBy = (action: object): string | undefined => (action as BuiltIn).event?.type;
/** Such as `assign` or `raise`. */
export const creatorOf = (action: object): string | undefined => /^xstate\.(.*)/.exec((action as BuiltIn).type!)?.[1];

// It makes up events and actions for `after`.

export const isBuiltInEvent = (type: string): boolean => type.startsWith('xstate.');
export const isAfter = (type: string): boolean => type.startsWith('xstate.after.');
export const servesAfter = (action: object): boolean =>
  isAfter(String((action as BuiltIn).id ?? (action as BuiltIn).sendId));

/** For the id of the timer of an `after`. */
export function afterOf(id: string): { delay?: string; state?: string } {
  return /^xstate\.after\.(?<delay>\d+(?:\.\d+)?|[^.]+)\.(?<state>.*)$/.exec(id)?.groups ?? {};
}

/** What a `raise`, an `emit` or a `cancel` was resolved to. */
export function effectOf(action: ExecutableActionObject): { event: NodeEvent; delay?: number; id?: string } {
  const { event, delay, id, sendId } = (action.params ?? {}) as BuiltIn & ReturnType<typeof effectOf>;
  // Older releases give a `cancel` the bare id.
  return { event, delay, id: action.type === 'xstate.cancel' ? String(sendId ?? action.params) : id };
}

// Machines and their states.

type MachineParts = Readonly<Record<'guards' | 'actions' | 'delays', Readonly<Record<string, Rule>>>>;

export const implementationsIn = (machine: object): MachineParts =>
  (machine as { implementations: MachineParts }).implementations;

export type Transition = Pick<AnyTransitionDefinition, 'guard' | 'actions' | 'reenter'> & {
  readonly target?: readonly StateNode[];
  readonly delay?: number | string;
};

/** The documented fields of a state node. */
export interface StateNode
  extends Pick<AnyStateNode, 'id' | 'key' | 'type' | 'path' | 'config' | 'entry' | 'exit' | 'history'>,
    Pick<AnyStateNode, 'tags' | 'meta' | 'description'> {
  readonly parent?: StateNode;
  readonly states: Readonly<Record<string, StateNode>>;
}

/** For each type of event, in the order in which they are tried. Those of `after` are among them. */
export const handlersOf = (node: StateNode): ReadonlyMap<string, readonly Transition[]> =>
  (node as AnyStateNode).transitions;
export const alwaysOf = (node: StateNode): readonly Transition[] => (node as AnyStateNode).always ?? [];
export const transitionsIn = (node: StateNode): Transition[] => [...handlersOf(node).values(), alwaysOf(node)].flat();
export const initialChildOf = (node: StateNode): StateNode | undefined =>
  node.type === 'compound' ? (node as AnyStateNode).initial.target[0] : undefined;
export const rootOf = (machine: AnyStateMachine): StateNode => machine.root;
export const stateWithId = (machine: AnyStateMachine, id: string): StateNode => machine.getStateNodeById(id);

// Snapshots.

/** For each history state, the ids of the states that it remembers. */
export type History = Readonly<Record<string, readonly string[]>>;

export const activeIn = (snapshot: AnyMachineSnapshot): readonly StateNode[] => snapshot._nodes;

export function historyValueOf(machine: AnyStateMachine, history: History): AnyMachineSnapshot['historyValue'] {
  const entries = Object.entries(history).map(([id, ids]) => [id, ids.map((each) => stateWithId(machine, each))]);
  return Object.fromEntries(entries);
}

export function historyOf({ historyValue }: AnyMachineSnapshot): History | undefined {
  let history: Record<string, string[]> | undefined;
  for (const id in historyValue)
    history = { ...history, [id]: historyValue[id]!.toSorted((a, b) => a.order - b.order).map((node) => node.id) };
  return history;
}

/** A copy with other data, which costs far less than `resolveState`. */
export function refilled(template: AnyMachineSnapshot, context: Context, history?: History): AnyMachineSnapshot {
  const snapshot = { ...template, context };
  if (history) snapshot.historyValue = historyValueOf(template.machine, history);
  return snapshot;
}

// The scope in which an actor runs its machine.

const nothing = (): void => {};
const system = { _sendInspectionEvent: nothing };

/** As much of an actor as a machine looks at. */
export function actorNamed(idOf: () => string | undefined): object {
  return Object.defineProperty({ system }, 'id', { get: idOf, enumerable: true });
}

/** A scope that adds each action to `actions`, and runs none. */
export function collecting(self: object, actions: ExecutableActionObject[]): AnyActorScope {
  const actionExecutor = (action: ExecutableActionObject): number => actions.push(action);
  return { self, system, defer: nothing, emit: nothing, logger: nothing, actionExecutor } as unknown as AnyActorScope;
}

type Stepping = Pick<AnyStateMachine, 'getInitialSnapshot' | 'transition'>;

function inScope(machine: AnyStateMachine, change: (scope: AnyActorScope) => AnyActorScope): Stepping {
  const { getInitialSnapshot, transition } = machine;
  return {
    getInitialSnapshot: (scope, input) => getInitialSnapshot.call(machine, change(scope), input),
    transition: (snapshot, event, scope) => transition.call(machine, snapshot, event, change(scope)),
  };
}

/** The machine, with this `self` whichever actor runs it. */
export function withSelf(machine: AnyStateMachine, self: object): AnyStateMachine {
  const named = (scope: AnyActorScope): AnyActorScope => ({ ...scope, self: self as never });
  return Object.assign(Object.create(machine), inScope(machine, named));
}

/** Lets the `createActor` of a release before 5.19 run a machine of ours. Its actors leave it to the machine to execute actions. */
export function forAnyRelease(machine: AnyStateMachine): AnyStateMachine {
  const execute = ({ exec, info, params }: ExecutableActionObject): unknown => exec?.(info, params);
  const completed = (scope: AnyActorScope): AnyActorScope => ({
    ...scope,
    actionExecutor: scope.actionExecutor ?? execute,
  });
  return Object.assign(machine, inScope(machine, completed));
}
