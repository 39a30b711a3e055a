// Which wider bound is likely to make a rule run, judged by the event that it waits for.
import { ownRules, type RuleLabel } from '../machine/own-rules.js';
import type { Configured } from '../model/definition.js';
import { roleOf } from '../model/fields.js';
import { hasForger, type Scenario } from '../network/scenario.js';
import type { Caveat } from './result.js';

const FLAGS = {
  linkChanges: '--link-changes 1',
  rounds: '--rounds 2',
  losses: '--losses 1',
  other: '--attacker general',
};

export type Hint = keyof typeof FLAGS;

function hintOf({ definition: { frames } }: Configured, rule: RuleLabel): Hint {
  const event = 'event' in rule ? rule.event! : '';
  if (event === 'linkFailure' || (frames[event] && roleOf(frames[event]) === 'error')) return 'linkChanges';
  if (event === 'newRound') return 'rounds';
  return 'isDelayed' in rule ? 'losses' : 'other';
}

/** For each of the defence's own rules. */
export const hintsOf = (protocol: Configured): Map<string, Hint> =>
  new Map([...ownRules(protocol)].map(([rule, text]) => [text, hintOf(protocol, rule)]));

export function flagsToReach(scenario: Scenario): Record<string, string> {
  const flags = hasForger(scenario) ? { ...FLAGS, other: 'a larger network' } : FLAGS;
  return Object.fromEntries([...hintsOf(scenario.protocol)].map(([text, hint]) => [text, flags[hint]]));
}

export function untestedCaveat(rules: readonly string[] = [], flags: Readonly<Record<string, string>> = {}): Caveat[] {
  if (rules.length === 0) return [];
  const options = [...new Set(rules.map((rule) => flags[rule] ?? FLAGS.other))];
  const count = rules.length === 1 ? "One of the defence's own rules" : `${rules.length} of the defence's own rules`;
  return [{ kind: 'untested', message: `${count} never ran: ${rules.join('; ')}. Try ${options.join(' or ')}.` }];
}
