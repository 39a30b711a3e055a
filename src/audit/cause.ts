// What a counterexample comes down to: which lies it takes, and what else it needs. Findings are grouped by that.
import type { Counterexample, Step } from '../counterexample/format.js';
import { same } from '../model/tables.js';
import { counted } from '../report/words.js';
import type { Finding } from '../verdict/audit-report.js';

export interface Cause {
  /** What the attackers do, each as the rest of a sentence. */
  readonly deeds: readonly string[];
  /** The conditions beyond one attacker under its own name on a calm network. */
  readonly conditions: readonly string[];
  /** Whether two attackers work together, with a frame of the defence's own among their lies. */
  readonly isCollusion: boolean;
}

/** The role of each type of frame. */
export type Roles = Readonly<Record<string, string | undefined>>;

const TWO = 'two attackers';
const FALSE_NAME = 'a false sender name';
const NOUNS: Roles = { request: 'a request', reply: 'a reply', error: 'a route error', data: 'a data frame' };

export const liesOf = ({ steps }: Counterexample): Step[] => steps.filter(({ forged, tunnel }) => forged || tunnel);

/** The honest transmission that a forged one repeats bit for bit. */
export function originalOf({ steps }: Counterexample, lie: Step): Step | undefined {
  return steps.slice(0, steps.indexOf(lie)).find((step) => !step.forged && same(step.frame, lie.frame));
}

function deedOf(trace: Counterexample, lie: Step, roles: Roles): string {
  const { type } = lie.frame!;
  const noun = NOUNS[roles[type] ?? ''] ?? `a frame of type ${type}`;
  if (originalOf(trace, lie)) return `resends ${noun} that it has heard`;
  if (roles[type] !== 'reply') return `forges ${noun}`;
  const reachesSource = trace.flows.some(([source]) => lie.heardBy?.includes(source));
  return `forges a reply to ${reachesSource ? 'the source' : 'a relay'}`;
}

function activeAttackers({ attackers, steps }: Counterexample): string[] {
  const acts = (node: string): boolean =>
    steps.some((step) => step.node === node || step.changes?.some((change) => change.node === node && change.notes));
  return attackers.map(({ node }) => node).filter(acts);
}

function networkConditions({ start, steps, bounds }: Counterexample): string[] {
  const has = (test: (step: Step) => unknown): boolean => steps.some(test);
  const flows = new Set(steps.flatMap(({ kind, node, to }) => (kind === 'send' ? `${node} ${to}` : [])));
  return [
    flows.size > 1 && 'a second flow',
    has(({ missedBy }) => missedBy) && 'a lost frame',
    has(({ kind }) => kind === 'link-change') && 'a link change',
    has(({ kind }) => kind === 'new-round') && 'a second discovery',
    bounds.timers === 'eager' && 'a timer that fires while frames are under way',
    start.numbers?.some(({ seq }) => seq > 1) && 'a first sequence number above 1',
  ].filter((each) => typeof each === 'string');
}

export function causeOf(trace: Counterexample, roles: Roles): Cause {
  const lies = liesOf(trace);
  const isTunnel = lies.some(({ tunnel }) => tunnel);
  const isPair = activeAttackers(trace).length > 1;
  return {
    isCollusion: isPair && !isTunnel && lies.some(({ frame }) => roles[frame!.type] === 'other'),
    deeds: isTunnel ? ['carries frames through a tunnel'] : [...new Set(lies.map((lie) => deedOf(trace, lie, roles)))],
    conditions: [
      ...(isPair ? [TWO] : []),
      ...(lies.some(({ as }) => as) ? [FALSE_NAME] : []),
      ...networkConditions(trace),
    ],
  };
}

export function needsOf(trace: Counterexample, { conditions }: Cause): Finding['needs'] {
  const forged = trace.steps.filter(({ forged }) => forged).length;
  const ofAttacker = conditions.filter((each) => each === TWO || each === FALSE_NAME);
  return {
    attacker:
      trace.attackers.length === 0
        ? []
        : [forged > 0 ? counted(forged, 'forged frame') : 'no forged frame', ...ofAttacker],
    network: [counted(trace.nodes.length, 'node'), ...networkConditions(trace)],
  };
}

const listed = (items: readonly string[]): string =>
  items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : (items[0] ?? '');

export function summaryOf(trace: Counterexample, { deeds, conditions }: Cause): string {
  const network = networkConditions(trace);
  if (trace.attackers.length === 0)
    return `It takes no attacker${network.length > 0 ? `, only ${listed(network)}` : ''}. ${trace.reason}`;
  const who = conditions.includes(TWO) ? 'A pair of attackers' : 'An attacker';
  const what = deeds.length > 0 ? listed(deeds) : 'forges nothing but holds frames back';
  return `${who} ${what}${conditions.includes(FALSE_NAME) ? ' under a false name' : ''}. ${trace.reason}`;
}
