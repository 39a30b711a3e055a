// The slightly wider questions under which a proof is tried again.
import { type Counterexample, missersOf, type Step } from '../counterexample/format.js';
import { type Job, withBounds } from '../job/job.js';
import { counted } from '../report/words.js';
import { relayNames } from '../topology/graph.js';

export interface Widening {
  readonly text: string;
  readonly job: Job;
  /** Less wide, and tried only if this one breaks a proof. */
  readonly parts?: readonly Widening[];
}

/** A relay becomes a second source. In a user's network, whose nodes have their places, the destination answers instead. */
function withSecondFlow(job: Job): Job | undefined {
  const { scenario, roles, given, nodes } = job;
  const [source, dest] = scenario.flows[0]!;
  if (given) {
    const isNew = !scenario.flows.some(([from, to]) => from === dest && to === source);
    return isNew ? { ...job, scenario: { ...scenario, flows: [...scenario.flows, [dest, source]] } } : undefined;
  }
  if (nodes === roles.length) return undefined;
  const added = scenario.named - (scenario.honestRoles?.length ?? 0);
  return {
    ...job,
    roles: roles.toSpliced(added, 0, ...relayNames(1, roles)),
    scenario: { ...scenario, named: scenario.named + 1, flows: [...scenario.flows, [added, dest]] },
  };
}

/** Those that break most proofs come first. */
export function wideningsOf(job: Job): Widening[] {
  const { packets, losses, linkChanges, timers } = job.scenario.bounds;
  const packet = { text: 'one more packet', job: withBounds(job, { packets: packets + 1 }) };
  const loss = { text: 'one more lost frame', job: withBounds(job, { losses: losses + 1 }) };
  return [
    {
      text: 'one more packet and one more lost frame',
      job: withBounds(loss.job, { packets: packets + 1 }),
      parts: [packet, loss],
    },
    { text: 'one more link change', job: withBounds(job, { linkChanges: linkChanges + 1 }) },
    ...(timers === 'patient' ? [{ text: 'eager timers', job: withBounds(job, { timers: 'eager' }) }] : []),
  ];
}

/** Those with more discoveries. */
export function busier(job: Job): Widening[] {
  const { packets, rounds, tolerate } = job.scenario.bounds;
  const flow = withSecondFlow(withBounds(job, { packets: tolerate === undefined ? 1 : packets }));
  return [
    { text: 'one more round', job: withBounds(job, { rounds: rounds + 1 }) },
    ...(flow ? [{ text: 'one more flow', job: flow }] : []),
  ];
}

export function withMorePackets(job: Job, more: number): Widening {
  const packets = job.scenario.bounds.packets + more;
  return { text: `${packets} packets`, job: withBounds(job, { packets, sends: 'quiet' }) };
}

/** Where losses are tolerated: a flow of which every second packet is too much to lose. */
export function longer(job: Job): Widening[] {
  const { tolerate } = job.scenario.bounds;
  return tolerate === undefined ? [] : [withMorePackets(job, Math.max(tolerate, 2))];
}

/** As many packets or rounds, and lost frames, as an attack takes. */
export function fittedTo(job: Job, { steps }: Counterexample): Widening {
  const count = (kind: Step['kind']): number => steps.filter((step) => step.kind === kind).length;
  const [rounds, losses] = [count('new-round') + 1, steps.flatMap(missersOf).length];
  const packets = rounds > 1 ? 1 : Math.max(...steps.map(({ packet = 1 }) => packet));
  const text = `${rounds > 1 ? `${rounds} rounds` : counted(packets, 'packet')} and ${counted(losses, 'lost frame')}`;
  return { text, job: withBounds(job, { packets, rounds, losses }) };
}
