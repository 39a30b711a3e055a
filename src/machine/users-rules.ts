// The text of the rules that a user has written for a protocol, each with the helpers that it calls.
import type { Definition } from '../model/definition.js';
import { type Closure, closuresIn, wordsOf } from '../support/closures.js';
import { remembered } from '../support/maps.js';
import { isOwnRule } from './own-rules.js';

export interface UsersRule {
  readonly closures: readonly Closure[];
  readonly text: string;
  readonly words: ReadonlySet<string>;
}

const functionsIn = (value: unknown): unknown[] =>
  typeof value === 'object' && value !== null
    ? Object.values(value).flatMap(functionsIn)
    : typeof value === 'function'
      ? [value]
      : [];

function ruleOf(callable: unknown): UsersRule {
  const closures = closuresIn(callable);
  const text = closures.map((closure) => closure.text).join('\n');
  return { closures, text, words: wordsOf(text) };
}

const known = new WeakMap<Definition, readonly UsersRule[]>();

/** Its guards, its actions and what stands in its charts. */
export function usersRules(definition: Definition): readonly UsersRule[] {
  return remembered(known, definition, () => {
    const named = [...Object.values(definition.guards), ...Object.values(definition.actions)];
    const charts = definition.charts.filter((chart) => !definition.undefended?.charts.includes(chart));
    return functionsIn([named.filter((rule) => isOwnRule(definition, rule)), charts]).map(ruleOf);
  });
}

/** With its stamps too. */
export function usersText(definition: Definition): string {
  return [...usersRules(definition), ...functionsIn(definition.stamps).map(ruleOf)].map(({ text }) => text).join('\n');
}
