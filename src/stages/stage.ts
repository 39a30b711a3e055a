// A command is a list of stages under one budget. Each stage takes the report so far, and improves on it.
import type { Job } from '../job/job.js';
import { diagnosing } from '../load/faults.js';
import type { Property } from '../model/property.js';
import type { Budget } from '../search/budget.js';
import { isDecided } from '../verdict/baseline.js';
import { unsearched } from '../verdict/describe.js';
import { type Caveat, type Report, type Result, reportOf } from '../verdict/result.js';

/** `report` has one result for each property of the job. A long stage may `keep` a result before it is done. */
export type Stage = (job: Job, budget: Budget, report: Report, keep: (result: Result) => void) => Promise<Report>;

/** The reason of a result that no stage has got to, which only a partial report can have. */
export const NOT_REACHED = 'the search has not come to its end';

/** `onPartial` is told of the report so far, whenever that has a proof or an attack. */
export async function runStages(
  stages: readonly Stage[],
  job: Job,
  budget: Budget,
  onPartial?: (report: Report) => void,
): Promise<Report> {
  let report = reportOf(unsearched(job, 'inconclusive', NOT_REACHED));
  let partial = report;
  const keep = (result: Result): void => {
    partial = withResults(partial, [result]);
    onPartial?.(partial);
  };
  for (const stage of stages) {
    // A shard's results are of its share alone, until its last stage has said so.
    if (report !== partial && !report.shard && report.results.some(isDecided)) onPartial?.(report);
    partial = report;
    report = await diagnosing(job, () => stage(job, budget.within(), report, keep));
  }
  return report;
}

/** Each of `results` takes the place of the one for its property. */
export function withResults(report: Report, results: readonly Result[]): Report {
  const all = report.results.map((old) => results.find(({ property }) => property === old.property) ?? old);
  return { ...report, ...reportOf(all, report.notes) };
}

export const withCaveats = (result: Result, caveats: readonly Caveat[]): Result =>
  caveats.length > 0 ? { ...result, caveats: [...(result.caveats ?? []), ...caveats] } : result;

export const propertiesWhere = (job: Job, { results }: Report, test: (result: Result) => unknown): Property[] =>
  job.properties.filter((_, i) => test(results[i]!));

export const resultFor = ({ results }: Report, { id }: Pick<Property, 'id'>): Result =>
  results.find(({ property }) => property === id)!;
