// Shows that an attack is unavoidable, by a run with no attacker in which each honest node hears just the same.
// In that twin each attacker is an honest relay, and a real link joins the nodes that one has joined unseen.
import type { Trace } from '../counterexample/format.js';
import { narrate } from '../counterexample/record.js';
import { nodeIndex } from '../model/node-id.js';
import type { Property } from '../model/property.js';
import { same } from '../model/tables.js';
import { lacking } from '../monitor/monitor.js';
import { BROADCAST } from '../network/delivery.js';
import type { StepLog } from '../network/network.js';
import { NodeStates } from '../network/node-states.js';
import { isAttacker, range, type Scenario } from '../network/scenario.js';
import type { Taken } from '../network/steps.js';
import { FixedNetwork, type Path } from '../search/fixed-network.js';
import type { Link } from '../topology/graph.js';
import { type Moment, TamperedNetwork } from './rerun.js';

/** A twin is about as long as its attack, and nearly each of its steps is forced. */
const MAX_STATES = 3000;

/** What a node is told. An attacker can fake the link layer's acknowledgement, so a missing one shows nothing. */
function inputsOf({ reactions }: StepLog, node: number): unknown[] {
  return reactions
    .filter((reaction) => reaction.node === node && reaction.event.type !== 'linkFailure')
    .map(({ event: { trails: _, hasFalseSender: __, ...event }, effects }) => [event, effects?.choices ?? []]);
}

/** A search takes any one of the frames that have the same effect, so it may broadcast what one node alone need get. */
function withoutBystanders(scenario: Scenario, { sent, log }: Moment): StepLog {
  const moved = log.reactions.filter(({ node, effects }) => effects && !isAttacker(scenario, node));
  const isForOne = sent?.outgoing.value.forged && sent.to === BROADCAST && moved.length === 1;
  return isForOne ? { ...log, reactions: moved } : log;
}

function linksOf(scenario: Scenario, run: Path, moments: readonly Moment[]): Link[] {
  const added = moments.flatMap(({ sent, log }): number[][] => {
    if (sent?.tunnel) return [[sent.sender, sent.to]];
    const as = sent?.outgoing.value.as;
    const deceived = [...log.heard, ...log.overheard].filter((node) => !isAttacker(scenario, node));
    return as === undefined ? [] : deceived.map((node) => [nodeIndex(as), node]);
  });
  const links = [...run.links, ...added].map(([a, b]) => [Math.min(a!, b!), Math.max(a!, b!)] as Link);
  return links.filter(
    (link, i) => link[0] >= 0 && link[0] !== link[1] && links.findIndex((other) => same(other, link)) === i,
  );
}

/** Only for a violation in the midst of a run. That a packet never arrives is avoidable: the source could try another way. */
export function twinOf(scenario: Scenario, property: Property, names: readonly string[], run: Path): Trace | undefined {
  if (property.atEnd) return undefined;
  const { moments } = new TamperedNetwork(new NodeStates(scenario, 'trusting'), names.length, run.links).rerun(
    property,
    run,
  );
  const links = linksOf(scenario, run, moments);
  const [asSent, addressed] = [moments.map(({ log }) => log), moments.map((each) => withoutBystanders(scenario, each))];
  const mimic = (logs: readonly StepLog[]): Trace | undefined => mimicking(scenario, property, names, links, logs);
  return mimic(asSent) ?? (addressed.some((log, i) => log !== asSent[i]) ? mimic(addressed) : undefined);
}

function mimicking(
  scenario: Scenario,
  property: Property,
  names: readonly string[],
  links: Link[],
  logs: readonly StepLog[],
): Trace | undefined {
  const honest = range(names.length).filter((node) => !isAttacker(scenario, node));
  const wanted = honest.map((node) => logs.flatMap((log) => inputsOf(log, node)));
  // An attacker passes on only what it likes, and a real link may lose the rest.
  const calm = { ...scenario, attackers: [], bounds: { ...scenario.bounds, losses: logs.length } };
  const states = new NodeStates(calm, 'trusting');
  const network = new FixedNetwork(states, names.length, links);

  const open = [{ row: network.initial(), told: honest.map(() => 0), steps: [] as Taken[] }];
  const seen = new Set<string>();
  while (open.length > 0 && seen.size < MAX_STATES) {
    // The fewest losses first, and then the nearest to its end.
    const rankOf = ({ row, told }: (typeof open)[number]): number =>
      network.progressOf(row).losses - told.reduce((a, b) => a + b);
    const from = open.sort((a, b) => rankOf(b) - rankOf(a)).pop()!;
    if (from.told.every((count, i) => count >= wanted[i]!.length)) {
      const twin = { links, steps: from.steps };
      const isHarmful =
        !lacking(property, calm) && new TamperedNetwork(states, names.length, links).rerun(property, twin).isViolated;
      return isHarmful ? undefined : narrate(states, names, twin);
    }
    for (const step of network.steps(from.row)) {
      for (const { picks } of [...network.outcomes(from.row, step)]) {
        const { row, log } = network.observe(from.row, { step, picks });
        const inputs = honest.map((node) => inputsOf(log, node));
        const fits = inputs.every((own, i) =>
          own.every((input, k) => from.told[i]! + k >= wanted[i]!.length || same(input, wanted[i]![from.told[i]! + k])),
        );
        const told = from.told.map((count, i) => Math.min(count + inputs[i]!.length, wanted[i]!.length));
        const key = `${row} ${told}`;
        if (fits && !seen.has(key)) open.push({ row, told, steps: [...from.steps, { step, picks }] });
        if (fits) seen.add(key);
      }
    }
  }
  return undefined;
}
