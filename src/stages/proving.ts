import { type Job, withBounds } from '../job/job.js';
import { firstRelay } from '../network/scenario.js';
import type { Effort } from '../prove/ladder.js';
import { beyondProof } from '../prove/prover.js';
import type { Result } from '../verdict/result.js';
import { explore } from '../verify/verify.js';
import { firstLook } from './narrower.js';
import { Proofs, type Question } from './proofs.js';
import { propertiesWhere, type Stage, withResults } from './stage.js';

/** In the time of one state of a search, so that a verdict is the same on any machine. */
export const USUAL_EFFORT: Effort = { first: 10_000_000, wider: 2_500_000, rung: 1 };
const FIRST_LOOK = 20_000;
const LOOK_AFTER_ALARM = 100_000;
const LOOK_NODES = 5;

const smallNetworks = (job: Job, { nodes }: Question): Job => ({
  ...job,
  nodes: nodes ?? Math.max(LOOK_NODES, firstRelay(job.scenario)),
});

const isOpen = ({ verdict }: Result): boolean => verdict === 'inconclusive';

/** It leaves alone what has an attack already. */
export function saturating(question: Question): Stage {
  return async (job, budget, report) => {
    const [proofs, properties] = [new Proofs(job, question), propertiesWhere(job, report, isOpen)];
    const results: Result[] = [];
    for (const [i, property] of properties.entries())
      results.push(
        await proofs.resultFor(property, budget.within({ seconds: budget.secondsLeft / (properties.length - i) })),
      );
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
