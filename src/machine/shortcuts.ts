// Most events leave a chart in its state: a few guards are asked and a few actions run. That much is done without XState.
import type { AnyStateMachine } from 'xstate';
import type { Definition, NamedRule } from '../model/definition.js';
import { isWildcard } from '../model/real-machine.js';
import { activeIn, alwaysOf, handlersOf, implementationsIn, type Transition } from '../model/xstate-internals.js';
import { RULES, SETTLE, TAKEN, type TransitionLabel } from './compile.js';
import { perState } from './per-state.js';

export interface Candidate {
  readonly label: TransitionLabel | undefined;
  readonly guard: NamedRule | undefined;
  /** Absent if the transition is XState's to take. */
  readonly actions: readonly NamedRule[] | undefined;
}

interface Shortcuts {
  /** For each type of event, its transitions in the order in which XState tries them. */
  readonly on: ReadonlyMap<string, readonly Candidate[]>;
  /** After any event that it handles, XState looks at these. */
  readonly always: readonly Candidate[];
}

const NONE: Shortcuts = { on: new Map(), always: [] };

function candidatesOf(
  machine: AnyStateMachine,
  transitions: readonly Transition[],
  isSettling: boolean,
): Candidate[] | undefined {
  const ruleOf = (group: keyof Pick<Definition, 'guards' | 'actions'>, used: unknown): NamedRule | undefined =>
    RULES.get((typeof used === 'string' ? implementationsIn(machine)[group][used] : used) as object);
  if (transitions.some(({ guard }) => guard && !ruleOf('guards', guard))) return undefined;
  return transitions.map(({ guard, actions, target, reenter }) => {
    const [taken, ...own] = actions as { type?: string; params?: TransitionLabel }[];
    const rules = own.map((action) => ruleOf('actions', action));
    const stays = taken?.type === TAKEN && !isSettling && !target && !reenter && !rules.includes(undefined);
    return {
      label: taken?.params,
      guard: ruleOf('guards', guard),
      actions: stays ? (rules as NamedRule[]) : undefined,
    };
  });
}

export const shortcutsIn = perState((snapshot): Shortcuts => {
  const active = activeIn(snapshot);
  if (active.some((node) => node.type === 'parallel' || [...handlersOf(node).keys()].some(isWildcard))) return NONE;
  const innermostFirst = active.toSorted((a, b) => b.path.length - a.path.length);
  const always = candidatesOf(snapshot.machine, innermostFirst.flatMap(alwaysOf), true);
  if (!always) return NONE;
  const types = innermostFirst.flatMap((node) => [...handlersOf(node).keys()]);
  const on = types.flatMap((type) => {
    const transitions = innermostFirst.flatMap((node) => handlersOf(node).get(type) ?? []);
    const candidates = candidatesOf(snapshot.machine, transitions, false);
    return candidates ? [[type, candidates] as const] : [];
  });
  return { on: new Map(always.length > 0 ? [...on, [SETTLE.type, []]] : on), always };
});
