// The stage of `fuzz`: random runs, with a count of what they tested and a small counterexample for each violation.
import { oracleOf, type Plan, RandomSearch } from '../../fuzz/random-search.js';
import { type Job, onFittingGrid } from '../../job/job.js';
import { lacking } from '../../monitor/monitor.js';
import type { Budget } from '../../search/budget.js';
import { explaining } from '../../verdict/broken-model.js';
import { resultOf } from '../../verdict/describe.js';
import { type Result, reportOf } from '../../verdict/result.js';
import { MINIMISING_SHARE } from '../../verify/evidence.js';
import type { Stage } from '../stage.js';
import { asFound, reduce } from './reduce.js';
import { addRun, conclusionOf, joinScores, noScore, type Score } from './score.js';

export interface FuzzPlan extends Plan {
  readonly shrink: boolean;
}

export interface FuzzProgress {
  readonly runs: number;
  readonly seconds: number;
  /** The property whose violation is being shrunk. */
  readonly shrinking?: string;
}

export interface FuzzListener {
  readonly onProgress?: (progress: FuzzProgress) => void;
  readonly onViolation?: (result: Result) => void;
}

/** Under a time limit the recheck is made in this many parts, so that little of it comes after the limit. */
const RECHECKS = 10;

/** One for each property of the job. */
export function scoresOf(asked: Job, plan: FuzzPlan, budget: Budget, listener: FuzzListener): Promise<Score[]> {
  return onFittingGrid(asked, async (job) => {
    const search = new RandomSearch(job, plan, budget);
    const scores = new Map(job.properties.map((property) => [property, noScore(plan.seed)]));
    const oracles = job.properties.filter((property) => !lacking(property, job.scenario)).map(oracleOf);
    const recheck = (): Promise<void> => explaining(search.networks, () => search.networks.states.recheck.run());
    let period = budget.share(1 / RECHECKS);
    let shrinking: string | undefined;
    budget.onSlice = () => listener.onProgress?.({ runs: search.runs, seconds: budget.seconds, shrinking });

    const stopped = await search.run(oracles, {
      async onRun({ property }, walk) {
        addRun(scores.get(property)!, walk, walk.outcomes.get(property)!.isNonVacuous);
        if (period.secondsLeft > 0) return;
        await recheck();
        period = budget.share(1 / RECHECKS);
      },
      async onFailure({ property }, witness) {
        const score = scores.get(property)!;
        shrinking = property.id;
        score.reduced = await (plan.shrink
          ? reduce(search, property, witness, budget.share(MINIMISING_SHARE))
          : asFound(job, property, witness));
        shrinking = undefined;
        listener.onViolation?.(resultOf(job, property, conclusionOf(property, score)));
      },
    });
    await recheck();
    const ending = {
      reached: search.networks.states.reached,
      stopped: stopped && { limit: stopped.limit, message: stopped.message },
    };
    return [...scores.values()].map((score) => ({ ...score, ...ending }));
  });
}

/** `run` gives the scores of each thread. */
export function randomRuns(
  plan: FuzzPlan,
  run: (budget: Budget, onViolation: (result: Result) => void) => Promise<Score[][]>,
): Stage {
  return async (job, budget, _, keep) => {
    const shares = await run(budget, keep);
    const results = job.properties.map((property, i) => {
      const found = conclusionOf(property, joinScores(shares.map((scores) => scores[i]!)));
      const lack = lacking(property, job.scenario);
      return resultOf(job, property, lack ? { verdict: 'not-applicable', reason: lack, fuzz: found.fuzz } : found);
    });
    return reportOf(results, [
      ...(job.notes ?? []),
      ...(job.given?.notes ?? []),
      ...(plan.schedule
        ? []
        : [`Random runs from seed ${plan.seed}. They can find a violation, but cannot rule one out.`]),
      ...(shares.length > 1 ? [`Each of the ${shares.length - 1} further threads took the next seed.`] : []),
    ]);
  };
}
