// Tries briefly to widen an audit's proofs to any number of nodes. Against a forger that takes too long.
import type { Job } from '../job/job.js';
import { hasForger } from '../network/scenario.js';
import type { Budget } from '../search/budget.js';
import { Proofs } from '../stages/proofs.js';
import type { Result } from '../verdict/result.js';

/** For each property. The caps are wide enough for a relay on either side of a relay. */
const BRIEFLY = { first: 500_000, wider: 0, rung: 2 };

export async function provedForAnySize(jobs: readonly Job[], budget: Budget): Promise<Result[]> {
  const proved: Result[] = [];
  for (const job of jobs.filter(({ scenario }) => !hasForger(scenario))) {
    const proofs = new Proofs(job, { effort: BRIEFLY });
    for (const property of job.properties) {
      if (budget.isOver) return proved;
      const result = await proofs.resultFor(property, budget);
      if (result.verdict === 'holds') proved.push(result);
      // What keeps one saturation from closing is in the protocol, and so in all the others.
      if (proofs.hasMetLimit) return proved;
    }
  }
  return proved;
}
