// XState's own guards and actions. They are functions that do nothing when called: the work is in their fields.
import type { Context, NodeEvent, Rule } from '../model/definition.js';

type Arguments = { readonly context: Context; readonly event: NodeEvent };

/** A guard or an action as a chart names it: by name, by name with parameters, or inline. */
export type Reference = string | { readonly type: string; readonly params?: unknown } | Rule;

export interface Combinator {
  /** `and`, `or`, `not` or `stateIn`. */
  readonly name: string;
  readonly check: unknown;
  readonly guards?: readonly Reference[];
}

export const isCombinator = (rule: object): rule is Combinator => 'check' in rule;
export const isBuiltInAction = (rule: object): boolean => 'resolve' in rule;

/** A value that XState lets be a function of the context and the event. */
export function resolved(value: unknown, args: Arguments, params?: unknown): unknown {
  return typeof value === 'function' ? value(args, params) : value;
}

/** What a combinator says, given how to ask its parts. */
export function combine({ name, guards = [] }: Combinator, ask: (guard: Reference) => unknown): boolean {
  if (name === 'and') return guards.every(ask);
  if (name === 'or') return guards.some(ask);
  if (name === 'not') return !ask(guards[0]!);
  throw new Error(`XState's ${name} speaks of one chart, so only a transition can ask it, and no other rule`);
}

/** The context after one of XState's actions that a rule runs. */
export function afterBuiltIn(action: Rule, args: Arguments, params: unknown): Context {
  const { type, assignment } = action as unknown as { type: string; assignment: object };
  if (type === 'xstate.log') return args.context;
  if (type !== 'xstate.assign') {
    const name = type.replace('xstate.', '');
    throw new Error(`XState's ${name} acts on one chart, so only a chart can run it, and not \`run\` or \`inherited\``);
  }
  const change =
    typeof assignment === 'function'
      ? assignment(args, params)
      : Object.fromEntries(Object.entries(assignment).map(([key, value]) => [key, resolved(value, args, params)]));
  return { ...args.context, ...change };
}
