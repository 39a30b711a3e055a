// The figures of several runs.
import { load } from '../support/package.js';
import { METRICS, type Metric, type Metrics, RATIOS, type RunResult } from './metrics.js';

type ByMetric<V> = Readonly<Record<Metric, V>>;

/** Means over the seeds. */
export interface Summary extends Metrics {
  readonly lost: RunResult['lost'];
  /** Half the width of each mean's 95% confidence interval; null with fewer than two values. */
  readonly confidence95: ByMetric<number | null>;
  /** The ends of that interval, cut to the values that are possible. */
  readonly interval95: ByMetric<readonly [low: number, high: number] | null>;
  readonly runs: readonly RunResult[];
}

/** Each run less the run of another protocol with the same seed. */
export interface Difference {
  readonly protocol: string;
  readonly mean: ByMetric<number | null>;
  readonly confidence95: ByMetric<number | null>;
}

/** What we use of jStat, which has no types. */
interface Statistics {
  /** The ends of Student's confidence interval around `centre`. */
  tci(centre: number, alpha: number, values: readonly number[]): [low: number, high: number];
}

const byMetric = <V>(figure: (metric: Metric) => V): ByMetric<V> =>
  Object.fromEntries(METRICS.map((metric) => [metric, figure(metric)])) as ByMetric<V>;

const mean = (values: readonly number[]): number | null =>
  values.length > 0 ? values.reduce((sum, value) => sum + value) / values.length : null;

const confidence = (values: readonly number[]): number | null =>
  values.length > 1 ? (load('jstat') as Statistics).tci(0, 0.05, values)[1] : null;

export function summarise(runs: readonly RunResult[]): Summary {
  const values = byMetric((metric) => runs.flatMap((run) => run[metric] ?? []));
  const [means, confidence95] = [byMetric((each) => mean(values[each])), byMetric((each) => confidence(values[each]))];
  const interval95 = byMetric((metric) => {
    const [centre, margin, highest] = [means[metric]!, confidence95[metric], RATIOS.includes(metric) ? 1 : Infinity];
    return margin === null ? null : ([Math.max(centre - margin, 0), Math.min(centre + margin, highest)] as const);
  });
  const totals = new Map<string, number>();
  for (const [cause, count] of runs.flatMap((run) => Object.entries(run.lost)))
    totals.set(cause, (totals.get(cause) ?? 0) + count);
  const lost = [...totals].sort((a, b) => b[1] - a[1]).map(([cause, total]) => [cause, total / runs.length]);
  return { ...(means as Metrics), lost: Object.fromEntries(lost), confidence95, interval95, runs };
}

/** One seed gives both the same moves and flows, so much of the spread between seeds cancels out. */
export function differenceOf(runs: readonly RunResult[], protocol: string, others: readonly RunResult[]): Difference {
  const bySeed = new Map(others.map((run) => [run.seed, run]));
  const gaps = byMetric((metric) =>
    runs.flatMap((run) => {
      const [own, other = null] = [run[metric], bySeed.get(run.seed)?.[metric]];
      return own === null || other === null ? [] : own - other;
    }),
  );
  return {
    protocol,
    mean: byMetric((each) => mean(gaps[each])),
    confidence95: byMetric((each) => confidence(gaps[each])),
  };
}
