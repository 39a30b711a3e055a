// Most events leave a chart in its state: a few guards are asked and a few actions run. A simulation, which cannot
// cache reactions, does that much without XState. A check does so only in the second run that audits a reaction.
import type { AnyStateMachine } from 'xstate';
import type { Definition, NamedRule } from '../model/definition.js';
import { isWildcard } from '../model/real-machine.js';
import { activeIn, alwaysOf, handlersOf, implementationsIn, type Transition } from '../model/xstate-internals.js';
import { RULES, SETTLE, TAKEN } from './compile.js';
import { perState } from './per-state.js';

export interface Candidate {
  readonly guard: NamedRule | undefined;
  /** Absent if the transition is XState's to take. */
  readonly actions: readonly NamedRule[] | undefined;
}

/** For each type of event, its transitions in the order in which XState tries them. */
type Shortcuts = ReadonlyMap<string, readonly Candidate[]>;

function candidatesOf(
  machine: AnyStateMachine,
  transitions: readonly Transition[],
  isSettling: boolean,
): Candidate[] | undefined {
  const ruleOf = (group: keyof Pick<Definition, 'guards' | 'actions'>, used: unknown): NamedRule | undefined =>
    RULES.get((typeof used === 'string' ? implementationsIn(machine)[group][used] : used) as object);
  if (transitions.some(({ guard }) => guard && !ruleOf('guards', guard))) return undefined;
  return transitions.map(({ guard, actions, target, reenter }) => {
    const rules = actions
      .filter((action) => (action as { type?: string }).type !== TAKEN)
      .map((action) => ruleOf('actions', action));
    const stays = !isSettling && !target && !reenter && !rules.includes(undefined);
    return { guard: ruleOf('guards', guard), actions: stays ? (rules as NamedRule[]) : undefined };
  });
}

export const shortcutsIn = perState((snapshot): Shortcuts => {
  const active = activeIn(snapshot);
  if (active.some((node) => node.type === 'parallel' || [...handlersOf(node).keys()].some(isWildcard)))
    return new Map();
  const innermostFirst = active.toSorted((a, b) => b.path.length - a.path.length);
  const always = innermostFirst.flatMap(alwaysOf);
  // After any transition XState looks at `always`, so a state that has one is left to it, but for that look.
  const types = always.length > 0 ? [SETTLE.type] : innermostFirst.flatMap((node) => [...handlersOf(node).keys()]);
  return new Map(
    types.flatMap((type) => {
      const transitions =
        always.length > 0 ? always : innermostFirst.flatMap((node) => handlersOf(node).get(type) ?? []);
      const candidates = candidatesOf(snapshot.machine, transitions, always.length > 0);
      return candidates ? [[type, candidates]] : [];
    }),
  );
});
