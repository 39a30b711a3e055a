// What a trace shows of the defence itself: its variables, and the guards that turned a frame away.

import { fastDriver } from '../machine/driver.js';
import { react } from '../machine/macrostep.js';
import { isOwnRule, ownVariables } from '../machine/own-rules.js';
import type { Local, Program } from '../machine/reaction.js';
import { accusationsIn } from '../model/accusations.js';
import type { Context, Definition, NamedRule, NodeEvent } from '../model/definition.js';
import { entriesOf } from '../model/tables.js';
import type { Naming } from './naming.js';
import { valueText } from './value-text.js';

const isEmpty = (value: unknown): boolean =>
  value === undefined || value === null || (typeof value === 'object' && Object.keys(value).length === 0);

export function variablesOf(definition: Definition, context: Context, naming: Naming): string[] {
  return ownVariables(definition)
    .filter((name) => !isEmpty(context[name]))
    .map((name) => `${name} = ${valueText(naming.brief(context[name]))}`);
}

export function barredLinksOf(context: Context, naming: Naming): string[] {
  const pairs = entriesOf(accusationsIn(context).links).flatMap(([one, others]) =>
    entriesOf(others).flatMap(([other, isBarred]) => (isBarred ? [[naming.text(one), naming.text(other)]] : [])),
  );
  return [...new Set(pairs.map((ends) => `the link ${ends.sort().join('-')}`))];
}

/** An override that says no stops the base. Of the defence's other guards, those that say yes pick its transitions. */
export function decisiveGuards(program: Program, local: Local, event: NodeEvent): string[] {
  const { definition } = program.model;
  const answers = new Map<string, boolean>();
  const onGuard = (guard: NamedRule, answer: unknown): void => {
    // The checks that let the frame in are no reason why it changed nothing.
    if (guard.name === 'listens') for (const [name, said] of answers) if (said) answers.delete(name);
    if (isOwnRule(definition, guard)) answers.set(guard.name!, Boolean(answer));
  };
  react(program, local, event, { driver: fastDriver, choose: () => 0, onGuard });
  const isOverride = (name: string): boolean => definition.undefended?.guards[name] !== undefined;
  const decisive = [...answers].filter(([name, answer]) => answer !== isOverride(name));
  const refusals = [...answers].filter(([, answer]) => !answer);
  return (decisive.length > 0 ? decisive : refusals)
    .slice(-3)
    .map(([name, answer]) => `${name} says ${answer ? 'yes' : 'no'}`);
}
