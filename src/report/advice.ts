import type { Job } from '../job/job.js';
import { hasForger } from '../network/scenario.js';
import type { Progress } from '../verify/verify.js';
import { duration } from './words.js';

/** About the largest size that each engine finishes in a few minutes, within the default bounds. */
const REACH = { lazy: 11, sweep: 7, given: 20 };

/** The first sizes grow too unevenly to go by. */
const SETTLING_SECONDS = 2;
const LONG_SECONDS = 3600;

/** Schemes differ too much for `sizeWarning` to foresee them all, but the first seconds of a search tell. */
export function forecastWarning({ nodes }: Job, { seconds, secondsLeft = 0 }: Progress): string | undefined {
  if (seconds < SETTLING_SECONDS || secondsLeft < LONG_SECONDS) return undefined;
  return `At this growth, a proof on ${nodes} nodes would take ${duration(secondsLeft)}. Try fewer --nodes, or set --time or --checkpoint. Ctrl-C reports what was covered.`;
}

/** A warning for a question that is unlikely to finish. */
export function sizeWarning({ scenario, nodes, given, engine, each }: Job): string | undefined {
  const { bounds, flows, attackers } = scenario;
  const doublings =
    Number(bounds.rounds > 1) + bounds.linkChanges + Math.ceil(bounds.losses / 2) + 2 * (flows.length - 1);
  const moves = attackers.some(({ definition }) => Object.keys(definition.moves).length > 0) ? 2 : 0;
  const forging = hasForger(scenario) ? 6 : 0;
  const reach = Math.max(
    4,
    (given ? REACH.given : Math.min(REACH[engine], each ? 8 : REACH.lazy)) -
      (given ? 3 : 1) * (doublings + moves + forging),
  );
  if (nodes <= reach) return undefined;
  const advice = given
    ? 'For a large network use `holecheck fuzz`'
    : `Try --nodes ${reach}${engine === 'sweep' ? ' or --engine lazy' : ''}`;
  return `A proof on ${nodes} nodes is unlikely to finish, though a violation may turn up early. ${advice}, or set --time. Ctrl-C reports what was covered.`;
}
