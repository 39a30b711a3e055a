// The stages of `prove`. A saturation gives the proofs, and only a bounded search gives attacks.

import { Naming } from '../counterexample/naming.js';
import { type Job, namesAt, withBounds } from '../job/job.js';
import { assumptionsOf } from '../model/definition.js';
import type { Property } from '../model/property.js';
import { firstRelay, type Scenario } from '../network/scenario.js';
import { ANY, type Caps, PLAIN_FORGERIES } from '../prove/caps.js';
import { climb, type Effort, type Outcome } from '../prove/ladder.js';
import { beyondProof, Prover } from '../prove/prover.js';
import { Unprovable } from '../prove/unprovable.js';
import { counted } from '../report/words.js';
import type { Budget } from '../search/budget.js';
import { explaining } from '../verdict/broken-model.js';
import { proveCommand } from '../verdict/command-line.js';
import { resultOf } from '../verdict/describe.js';
import type { Result } from '../verdict/result.js';
import { explore } from '../verify/verify.js';
import { firstLook } from './narrower.js';
import { propertiesWhere, type Stage, withResults } from './stage.js';

/** In the time of one state of a search, so that a verdict is the same on any machine. */
export const USUAL_EFFORT: Effort = { first: 10_000_000, wider: 2_500_000 };
const FIRST_LOOK = 20_000;
const LOOK_AFTER_ALARM = 100_000;
const LOOK_NODES = 5;
const NAMES = 100;

export interface Question {
  /** Absent for any number. */
  readonly nodes?: number;
  readonly effort: Effort;
}

const smallNetworks = (job: Job, { nodes }: Question): Job => ({
  ...job,
  nodes: nodes ?? Math.max(LOOK_NODES, firstRelay(job.scenario)),
});

/** What the attackers' assumptions are once they have no budget. */
function unbudgeted(assumptions: readonly string[], { attackers }: Scenario): string[] {
  const aboutBudget = attackers.flatMap((each) => {
    if (!each.definition.forges || each.params.budget === 0) return [];
    const other = assumptionsOf({ ...each, params: { ...each.params, budget: 0 } });
    return assumptionsOf(each).filter((line) => !other.includes(line));
  });
  const any = 'The attacker changes, replays or invents any number of frames.';
  return assumptions.map((line) => (aboutBudget.includes(line) ? any : line));
}

function resultOfProof(
  job: Job,
  property: Property,
  { nodes, effort }: Question,
  found: Partial<Result>,
  caps?: Caps,
): Result {
  const { scenario } = job;
  const { bounds, ...result } = resultOf(job, property, { verdict: 'inconclusive', ...found });
  const clauses = caps ? [`a flow has ${counted(bounds.packets, 'packet')}`, 'no route expires', ...caps.clauses] : [];
  const isPlain = caps?.reached.has('forgeries') && caps.forgeries < ANY;
  const proof: Result = {
    ...result,
    bounds: { ...bounds, nodes },
    proof: { nodes, caps: clauses },
    assumptions: [
      ...clauses.map((clause) => `A run is covered as long as ${clause}.`),
      ...(isPlain ? [PLAIN_FORGERIES] : []),
      ...unbudgeted(result.assumptions, scenario),
    ],
    attackerLimits: result.attackerLimits && unbudgeted(result.attackerLimits, scenario),
  };
  return { ...proof, command: proveCommand(job, proof, effort.rung) };
}

async function outcomeOf(
  prover: () => Prover,
  property: Property,
  { effort }: Question,
  budget: Budget,
): Promise<Outcome> {
  try {
    return await climb(prover(), property, effort, budget);
  } catch (error) {
    if (error instanceof Unprovable) return { doubt: error.message, isAlarm: false };
    throw error;
  }
}

const isOpen = ({ verdict }: Result): boolean => verdict === 'inconclusive';

/** It leaves alone what has an attack already. */
export function saturating(question: Question): Stage {
  return async (job, budget, report) => {
    const names = namesAt(job, NAMES);
    const properties = propertiesWhere(job, report, isOpen);
    let prover: Prover | undefined;
    const results: Result[] = [];
    for (const [i, property] of properties.entries()) {
      const share = budget.within({ seconds: budget.secondsLeft / (properties.length - i) });
      const beyond = beyondProof(property);
      const before = prover?.nodeStates ?? 0;
      const ready = (): Prover => (prover ??= new Prover(job.scenario, question.nodes));
      const where = {
        names,
        get states() {
          return ready().states;
        },
      };
      const outcome = beyond
        ? { doubt: beyond, isAlarm: false }
        : await explaining(where, () => outcomeOf(ready, property, question, share));
      const states = (prover?.nodeStates ?? 0) - before;
      if (outcome.doubt === undefined) {
        await explaining(where, () => ready().states.recheck.run());
        const found = {
          verdict: 'holds',
          complete: true,
          states,
          covered: { nodes: question.nodes, topologies: 0 },
        } as const;
        results.push(resultOfProof(job, property, question, found, outcome.caps));
      } else {
        const doubt = new Naming(names).text(outcome.doubt);
        const reason = outcome.isAlarm
          ? `a short search found no attack behind this alarm, which may be false: ${doubt.replace(/\.$/, '')}`
          : doubt;
        results.push(resultOfProof(job, property, question, { reason, states }));
      }
    }
    return withResults(report, results);
  };
}

/** A saturation that a real attack keeps from closing would take long, and the attack may lie beyond its caps. */
export function plainAttacks(question: Question): Stage {
  return async (job, budget, report, keep) => {
    const asked = smallNetworks({ ...job, properties: job.properties.filter((each) => !beyondProof(each)) }, question);
    const { attacks } = await explore(asked, budget.within({ work: FIRST_LOOK }));
    const open = asked.properties.filter(({ id }) => !attacks.some(({ property }) => property === id));
    const sampled = await firstLook({ ...asked, properties: open }, budget, report, keep);
    return withResults(sampled, attacks);
  };
}

/** Under the loss, mobility and timing that a proof would have covered. */
export function attacksBehindDoubts(question: Question): Stage {
  return async (job, budget, report) => {
    let found = report;
    const small = smallNetworks(job, question);
    const wider = [
      {},
      { losses: 1 },
      { timers: 'eager' },
      { linkChanges: 1 },
      { losses: 1, linkChanges: 1, timers: 'eager' },
    ] as const;
    for (const bounds of wider) {
      const properties = propertiesWhere(job, found, isOpen).filter((each) => !beyondProof(each));
      if (properties.length === 0 || budget.isOver) break;
      const { attacks } = await explore(
        { ...withBounds(small, bounds), properties },
        budget.within({ work: LOOK_AFTER_ALARM }),
      );
      found = withResults(found, attacks);
    }
    return found;
  };
}
