// XState's own guards and actions, where a rule asks or runs one and no chart does.
import type { Context, NodeEvent, Rule } from '../model/definition.js';
import { assignmentOf, type Combinator, creatorOf, operandsOf, type Reference } from '../model/xstate-internals.js';

type Arguments = { readonly context: Context; readonly event: NodeEvent };

/** A value that XState lets be a function of the context and the event. */
export function resolved(value: unknown, args: Arguments, params?: unknown): unknown {
  return typeof value === 'function' ? value(args, params) : value;
}

/** What a combinator says, given how to ask its parts. */
export function combine(combinator: Combinator, ask: (guard: Reference) => unknown): boolean {
  const [name, guards = []] = [combinator.name, operandsOf(combinator)];
  if (name === 'and') return guards.every(ask);
  if (name === 'or') return guards.some(ask);
  if (name === 'not') return !ask(guards[0]!);
  throw new Error(`XState's ${name} speaks of one chart, so only a transition can ask it, and no other rule`);
}

/** The context after one of XState's actions that a rule runs. */
export function afterBuiltIn(action: Rule, args: Arguments, params: unknown): Context {
  const [name, assignment] = [creatorOf(action), assignmentOf(action)];
  if (name === 'log') return args.context;
  if (!assignment)
    throw new Error(`XState's ${name} acts on one chart, so only a chart can run it, and not \`run\` or \`inherited\``);
  const change =
    typeof assignment === 'function'
      ? assignment(args, params)
      : Object.fromEntries(Object.entries(assignment).map(([key, value]) => [key, resolved(value, args, params)]));
  return { ...args.context, ...change };
}
