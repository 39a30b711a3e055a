// Tries briefly to widen an audit's proofs to any number of nodes. Against a forger that takes too long.
import type { Job } from '../job/job.js';
import { hasForger } from '../network/scenario.js';
import { beyondProof } from '../prove/prover.js';
import type { Budget } from '../search/budget.js';
import { saturating } from '../stages/proving.js';
import { runStages } from '../stages/stage.js';
import type { Result } from '../verdict/result.js';

/** For each property. The caps are wide enough for a relay on either side of a relay. */
const BRIEFLY = { first: 60_000, wider: 0, rung: 2 };

export async function provedForAnySize(jobs: readonly Job[], budget: Budget): Promise<Result[]> {
  const proofs: Result[] = [];
  for (const { tolerantBounds: _, ...job } of jobs.filter(({ scenario }) => !hasForger(scenario))) {
    for (const property of job.properties.filter((each) => !beyondProof(each))) {
      if (budget.isOver) return proofs;
      const { results } = await runStages(
        [saturating({ effort: BRIEFLY })],
        { ...job, properties: [property] },
        budget,
      );
      proofs.push(...results.filter(({ verdict }) => verdict === 'holds'));
    }
  }
  return proofs;
}
