import type { Job } from '../job/job.js';
import { ModelError } from '../model/model-error.js';
import type { Property } from '../model/property.js';
import { type Bounds, hasForger } from '../network/scenario.js';
import { counted } from '../report/words.js';
import { checkCommand } from '../verdict/command-line.js';
import type { Caveat, Result } from '../verdict/result.js';
import { findAttacks } from '../verify/verify.js';
import { propertiesWhere, resultFor, type Stage, withCaveats, withResults } from './stage.js';

/** For each look. In states, so that a caveat is the same on any machine. */
const MAX_STATES = 20_000;
const NODES = 4;
/** On a larger network that many states would not get far. */
const MAX_GIVEN_NODES = 6;

interface Widening {
  readonly text: string;
  readonly bounds: Partial<Bounds>;
  /** Less wide, and tried only if this one breaks a proof. */
  readonly parts?: readonly Widening[];
}

function wideningsOf({ packets, losses, linkChanges, timers }: Bounds): Widening[] {
  const packet = { text: 'one more packet', bounds: { packets: packets + 1 } };
  const loss = { text: 'one more lost frame', bounds: { losses: losses + 1 } };
  return [
    {
      text: 'one more packet and one more lost frame',
      bounds: { ...packet.bounds, ...loss.bounds },
      parts: [packet, loss],
    },
    { text: 'one more link change', bounds: { linkChanges: linkChanges + 1 } },
    ...(timers === 'patient' ? [{ text: 'eager timers', bounds: { timers: 'eager' } } as const] : []),
  ];
}

function caveatOf(job: Job, result: Result, { text }: Widening): Caveat {
  const counterexample = result.counterexample!;
  const message = `With ${text}, ${result.property} is violated on ${counted(counterexample.nodes.length, 'node')}.`;
  return { kind: 'fragile', message, command: checkCommand(job, result, counterexample), counterexample };
}

export const widerBounds: Stage = async (job, budget, report) => {
  // Each state of a forger is far more work.
  if (hasForger(job.scenario) || (job.given?.nodes ?? 0) > MAX_GIVEN_NODES) return report;
  const nodes = job.given?.nodes ?? Math.min(job.nodes, Math.max(NODES, job.roles.length + 1));
  const fallen = new Map<string, Result>();

  async function look(widening: Widening, among: readonly Property[]): Promise<void> {
    const properties = among.filter(({ id }) => !fallen.has(id));
    if (properties.length === 0 || budget.isOver) return;
    const scenario = { ...job.scenario, bounds: { ...job.scenario.bounds, ...widening.bounds } };
    const wider = { ...job, scenario, properties, nodes, engine: 'lazy', each: false, keepGoing: false } as const;
    const attacks = await findAttacks(wider, budget.within({ states: MAX_STATES })).catch((error) =>
      // The question that was asked has its verdict, whatever a wider one does to the model.
      error instanceof ModelError ? [] : Promise.reject(error),
    );
    const broken = properties.filter(({ id }) => attacks.some(({ property }) => property === id));
    for (const part of widening.parts ?? []) await look(part, broken);
    for (const attack of attacks.filter(({ property }) => !fallen.has(property)))
      fallen.set(
        attack.property,
        withCaveats(resultFor(report, { id: attack.property }), [caveatOf(wider, attack, widening)]),
      );
  }

  const proved = propertiesWhere(job, report, ({ verdict }) => verdict === 'holds');
  for (const widening of wideningsOf(job.scenario.bounds)) await look(widening, proved);
  return withResults(report, [...fallen.values()]);
};
