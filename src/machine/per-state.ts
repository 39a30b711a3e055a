import type { AnyMachineSnapshot, AnyStateMachine, StateValue } from 'xstate';

type PerState<V> = (machine: AnyStateMachine, state: StateValue) => V;

/** Works something out once for each state of a machine, from a snapshot that has no context. */
export function perState<V extends object>(derive: (snapshot: AnyMachineSnapshot) => V): PerState<V> {
  const known = new WeakMap<AnyStateMachine, Map<string, V>>();
  return (machine, value) => {
    const byState = known.get(machine) ?? known.set(machine, new Map()).get(machine)!;
    const key = typeof value === 'string' ? value : JSON.stringify(value);
    return byState.get(key) ?? byState.set(key, derive(machine.resolveState({ value, context: {} }))).get(key)!;
  };
}
