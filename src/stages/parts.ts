// Properties with bounds of their own are searched apart, and reported together.
import { type Job, partsOf } from '../job/job.js';
import type { Budget } from '../search/budget.js';
import { unsearched } from '../verdict/describe.js';
import { type Report, reportOf } from '../verdict/result.js';
import { NOT_REACHED } from './stage.js';

export type Run = (job: Job, budget: Budget, onPartial?: (report: Report) => void) => Promise<Report>;

function joined({ properties }: Job, reports: readonly Report[]): Report {
  const found = reports.flatMap(({ results }) => results);
  const places = properties.map(({ id }) => found.findIndex(({ property }) => property === id));
  const report = reportOf(
    places.map((place) => found[place]!),
    [...new Set(reports.flatMap(({ notes }) => notes))],
  );
  // Each part lists the same topologies in the same order, as far as it got.
  const count = Math.min(...reports.map(({ topologies = [] }) => topologies.length));
  const topologies = reports[0]!.topologies?.slice(0, count).map(({ links }, i) => {
    const verdicts = reports.flatMap((each) => each.topologies![i]!.verdicts);
    return { links, verdicts: places.map((place) => verdicts[place]!) };
  });
  return topologies ? { ...report, topologies } : report;
}

/** The first part may take half of the time. */
export async function inParts(
  job: Job,
  run: Run,
  budget: Budget,
  onPartial?: (report: Report) => void,
): Promise<Report> {
  const parts = partsOf(job);
  if (parts.length === 1) return run(parts[0]!, budget, onPartial);
  const reports = parts.map((part) => reportOf(unsearched(part, 'inconclusive', NOT_REACHED)));
  for (const [i, part] of parts.entries()) {
    const keep = (report: Report): void => {
      reports[i] = report;
      onPartial?.(joined(job, reports));
    };
    keep(await run(part, budget.within({ seconds: budget.secondsLeft / (parts.length - i) }), keep));
  }
  return joined(job, reports);
}
