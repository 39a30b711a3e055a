// What has made a search too large for its limits, and which flags would narrow it.
import type { Job } from '../job/job.js';
import type { NodeStates } from '../network/node-states.js';
import { firstRelay, hasForger } from '../network/scenario.js';

type Cause = readonly [applies: boolean, what: string, flag: string];

function forgedTypes({ transmissions }: NodeStates): Cause[] {
  const types = transmissions.flatMap(({ outgoing }) => (outgoing.value.forged ? outgoing.value.frame.type : []));
  const counts = [...new Set(types)].map((type) => [type, types.filter((each) => each === type).length] as const);
  const [most, ...others] = counts.sort((a, b) => b[1] - a[1]);
  if (!most) return [];
  const what = `forged frames of type ${most[0]}, which were ${most[1]} of ${types.length}`;
  return [[others.length > 0, what, `--set attacker.frames=${others.map(([type]) => type)}`]];
}

/** `size` is the one that it was searching. Those causes that tend to cost most come first. */
export function sizeAdvice({ scenario, given }: Job, states: NodeStates, size: number): string | undefined {
  const { bounds, flows, attackers } = scenario;
  const { budget, about } = attackers.find(({ definition }) => definition.forges)?.params ?? {};
  const causes: Cause[] = [
    [Number(budget) > 1, `${budget} forged frames in a run`, '--set attacker.budget=1'],
    [about === 'anything', 'lies about any pair of nodes', '--set attacker.about=flows'],
    ...(hasForger(scenario) ? forgedTypes(states) : []),
    [flows.length > 1, `${flows.length} flows`, 'one --flow'],
    [bounds.linkChanges > 0, 'link changes', `--link-changes ${bounds.linkChanges - 1}`],
    [bounds.timers === 'eager', 'eager timers', '--timers patient'],
    [bounds.rounds > 1, `${bounds.rounds} rounds`, `--rounds ${bounds.rounds - 1}`],
    [bounds.losses > 0, 'lost frames', `--losses ${bounds.losses - 1}`],
    [!given && size > firstRelay(scenario), `${size} nodes`, `--nodes ${size - 1}`],
    [bounds.packets > 1 && bounds.sends !== 'quiet', 'packets that go while others are under way', '--sends quiet'],
  ];
  const named = causes.filter(([applies]) => applies).slice(0, 3);
  if (named.length === 0) return undefined;
  return `What makes it large, and what would narrow it: ${named.map(([, what, flag]) => `${what} (${flag})`).join('; ')}.`;
}
