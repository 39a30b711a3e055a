// Which wider bound is likely to make a rule run, judged by the event that it waits for.
import type { Caveat } from './result.js';

const OPTIONS = [
  [/linkFailure|rerr|error|broken/i, '--link-changes 1'],
  [/newRound|round|later|stale/i, '--rounds 2'],
  [/: after |unanswered|retr|resend/i, '--losses 1'],
  [/FromTable|mayAnswer/, '--flow S:D --flow A:D'],
] as const;

export const optionToReach = (rule: string): string =>
  OPTIONS.find(([pattern]) => pattern.test(rule))?.[1] ?? '--attacker general';

export function untestedCaveat(rules: readonly string[] = []): Caveat[] {
  if (rules.length === 0) return [];
  const options = [...new Set(rules.map(optionToReach))];
  const count = rules.length === 1 ? "One of the defence's own rules" : `${rules.length} of the defence's own rules`;
  return [{ kind: 'untested', message: `${count} never ran: ${rules.join('; ')}. Try ${options.join(' or ')}.` }];
}
