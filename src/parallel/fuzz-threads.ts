// A random search on several threads: independent searches from consecutive seeds, whose results are joined.
import { range } from '../network/scenario.js';
import { DEFAULT_MEGABYTES, type Limits } from '../search/budget.js';
import type { Plan } from '../verify/fuzz/random-search.js';
import type { Job } from '../verify/job.js';
import { type Report, type Result, reportOf } from '../verify/result.js';
import { Pool } from './pool.js';
import { toPortable } from './portable-job.js';
import type { FuzzOrder } from './tasks/fuzz.js';

function joined(shares: readonly Result[]): Result {
  const sizeOf = ({ counterexample }: Result): number =>
    counterexample!.nodes.length * 1e6 + counterexample!.steps.length;
  const [attack] = shares.filter(({ counterexample }) => counterexample).sort((a, b) => sizeOf(a) - sizeOf(b));
  const first = shares.find(({ verdict }) => verdict === 'inconclusive');
  if (attack || !first) return attack ?? shares[0]!;
  const sum = (of: (result: Result) => number): number => shares.reduce((total, share) => total + of(share), 0);
  const fuzz = {
    seed: shares[0]!.fuzz!.seed,
    runs: sum(({ fuzz }) => fuzz!.runs),
    runsWithBite: sum(({ fuzz }) => fuzz!.runsWithBite),
    runsCut: sum(({ fuzz }) => fuzz!.runsCut),
    passed: shares.every(({ fuzz, verdict }) => fuzz!.passed || (verdict === 'vacuous' && fuzz!.runsCut === 0)),
  };
  const ending = (shares.find(({ fuzz }) => !fuzz!.passed) ?? first).reason!.replace(/^[^;]*/, '');
  const reason = `no violation in ${fuzz.runs} runs, ${fuzz.runsWithBite} of which tested the property${ending}`;
  return { ...first, states: sum(({ states }) => states), fuzz, reason };
}

export async function fuzzOnThreads(
  job: Job,
  plan: Plan,
  { signal, ...limits }: Limits,
  workers: number,
): Promise<Report> {
  const pool = new Pool(Math.min(workers, plan.runs), signal);
  const megabytes = (limits.megabytes ?? DEFAULT_MEGABYTES) / pool.size;
  const orders = range(pool.size).map(
    (i): FuzzOrder => ({
      job: toPortable(job),
      plan: { ...plan, seed: (plan.seed + i) % 2 ** 32, runs: Math.ceil((plan.runs - i) / pool.size) },
      limits: { ...limits, megabytes },
    }),
  );
  try {
    const reports = await Promise.all(orders.map((order) => pool.run<FuzzOrder, Report>('fuzz', order)));
    const results = job.properties.map((_, i) => joined(reports.map((report) => report.results[i]!)));
    return reportOf(results, [
      ...reports[0]!.notes,
      `Each of the ${pool.size - 1} further threads took the next seed.`,
    ]);
  } finally {
    await pool.close();
  }
}
