// The stages of a check.
import type { Job } from '../job/job.js';
import type { Budget } from '../search/budget.js';
import { type Report, SHARD_VERSION } from '../verdict/result.js';
import { flagsToReach, untestedCaveat } from '../verdict/untested.js';
import type { Distribution } from '../verify/distribution.js';
import { asShard, type ShardReport } from '../verify/shards.js';
import { type Listener, verify } from '../verify/verify.js';
import { widerBounds } from './fragile.js';
import { improvisingScripts } from './improvising.js';
import { firstLook, NarrowerFirst, narrowerAttackers } from './narrower.js';
import { keepingNarrowerProofs } from './narrower-proofs.js';
import { propertiesWhere, resultFor, runStages, type Stage, withCaveats, withResults } from './stage.js';

/** The only stage that gives `holds`, and the only one that is shared out. */
export function exhaustive({ onProgress }: Listener = {}, distribution: Distribution = {}): Stage {
  return async (job, budget, report, onViolation) => {
    const properties = propertiesWhere(job, report, ({ counterexample }) => !counterexample);
    const narrower = new NarrowerFirst(job, budget, report);
    const beforeSize = distribution.shard ? undefined : narrower.beforeSize;
    const {
      parts,
      stopped,
      work: _,
      ...found
    } = await verify({ ...job, properties }, budget, { onProgress, onViolation, beforeSize }, distribution);
    const results = found.results.map((result) => {
      const earlier = resultFor(narrower.report, { id: result.property });
      return earlier.counterexample && !result.counterexample ? earlier : keepingNarrowerProofs(result, earlier);
    });
    const all = withResults({ ...found, results: report.results }, results);
    if (!distribution.shard) return all;
    const hints = flagsToReach(job.scenario);
    return { ...all, shard: { version: SHARD_VERSION, ...distribution.shard, stopped, parts, hints, results: [] } };
  };
}

export const untestedRules: Stage = async ({ scenario }, _, report) => {
  const proofs = report.results.filter(({ verdict }) => verdict === 'holds');
  const flags = flagsToReach(scenario);
  return withResults(
    report,
    proofs.map((proof) => withCaveats(proof, untestedCaveat(proof.untested, flags))),
  );
};

export const shardRecord: Stage = async (_job, _budget, report) => asShard(report as ShardReport);

/** They give the verdicts. */
export const searching = (listener: Listener = {}, distribution: Distribution = {}): Stage[] => [
  firstLook,
  narrowerAttackers(listener),
  exhaustive(listener, distribution),
];

/** They say what a reader of a proof should know. */
export const CAVEATS: readonly Stage[] = [improvisingScripts, widerBounds, untestedRules];

export const search = (job: Job, budget: Budget): Promise<Report> => runStages(searching(), job, budget);
