// The counters and scores of a defence: the numbers in its own variables.
import { ownVariables } from '../machine/own-rules.js';
import { isToken } from '../model/tokens.js';
import type { NodeStates } from '../network/node-states.js';
import { isAttacker } from '../network/scenario.js';

function numbersIn(value: unknown): number[] {
  if (typeof value !== 'object' || value === null || isToken(value)) return typeof value === 'number' ? [value] : [];
  return Object.values(value).flatMap(numbersIn);
}

/** Of one node's state, each with the name of its variable. */
export function countersOf({ all, scenario }: NodeStates, state: number): string[] {
  const { node, local } = all[state]!;
  if (isAttacker(scenario, node)) return [];
  return ownVariables(scenario.protocol.definition).flatMap((name) =>
    numbersIn(local.value.context[name]).map((number) => `${name} ${number}`),
  );
}
