// As much of a run's trace as its cause depends on. A whole trace takes too long to tell for each random run.
import type { Step } from '../counterexample/format.js';
import { Naming } from '../counterexample/naming.js';
import { referenceTo } from '../counterexample/record.js';
import type { Property } from '../model/property.js';
import { firstOf, kindOf, LINK_CHANGE, NEW_ROUND, SEND, TICK, TIMER } from '../network/steps.js';
import type { FixedNetwork, Path } from '../search/fixed-network.js';
import type { Run } from '../verdict/cause.js';

const KINDS: Readonly<Record<number, Step['kind']>> = {
  [LINK_CHANGE]: 'link-change',
  [NEW_ROUND]: 'new-round',
  [TIMER]: 'timer',
  [TICK]: 'timer',
};

export function sketchOf(property: Property, run: Path, network: FixedNetwork, names: readonly string[]): Run {
  const { flows, attackers, named, bounds } = network.scenario;
  const naming = new Naming(names);
  const ends = flows.map(([source, dest]) => [names[source]!, names[dest]!] as const);
  let row = network.initial();
  const steps = run.steps.map((taken): Step => {
    const { row: after, log } = network.observe(row, taken);
    const [kind, first, sent] = [kindOf(taken.step), firstOf(taken.step), network.transmitted?.outgoing.value];
    row = after;
    if (kind === SEND) return { kind: 'send', node: ends[first]![0], to: ends[first]![1] };
    if (!sent) return { kind: KINDS[kind] ?? 'move' };
    const [heardBy, [missedBy]] = [log.heard, log.missed].map((nodes) => nodes.map((node) => names[node]!)) as [
      string[],
      string[],
    ];
    const { as, forged, tunnel } = sent;
    return {
      kind: 'transmit',
      node: names[first],
      frame: naming.brief(sent.frame) as Step['frame'],
      as,
      forged,
      tunnel,
      heardBy,
      missedBy,
    };
  });
  const start: Step = { kind: 'start', numbers: [{ node: ends[0]![1], seq: bounds.initialSeq[1] }] };
  return {
    property,
    bounds,
    flows: ends,
    attackers: attackers.map((each, i) => ({ node: names[named + i]!, ...referenceTo(each) })),
    start,
    steps,
  };
}
