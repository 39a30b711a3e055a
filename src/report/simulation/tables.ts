// A simulation's results as rows of cells, for a terminal and for LaTeX.
import { METRIC_TITLES, type Metric } from '../../simulate/metrics.js';
import type { SimulationReport, SimulationResult } from '../../simulate/report.js';
import { attackerText } from './heading.js';

/** The first row has the titles, and the first two columns are names. */
export type Table = readonly (readonly string[])[];

type Column = readonly [title: string, decimals: number];

const COLUMNS: Partial<Record<Metric, Column>> = {
  deliveryRatio: ['delivery', 3],
  throughputKbps: ['kbit/s', 1],
  meanDelayMs: ['delay ms', 1],
  meanHops: ['hops', 2],
  routingPerDelivered: ['overhead', 2],
  detectionRate: ['detected', 2],
  falsePositiveRate: ['false positives', 3],
  detectionSeconds: ['detection s', 1],
};

const columnOf = (metric: Metric): Column => COLUMNS[metric] ?? [METRIC_TITLES[metric].toLowerCase(), 1];

function tableOf(
  { swept }: SimulationReport,
  results: readonly SimulationResult[],
  titles: readonly string[],
  cells: (result: SimulationResult) => string[],
): Table {
  const axes = [...new Set([...swept, 'attackers'])];
  const rows = results.map((each) => [
    ...[each.protocol, attackerText(each), ...axes.map((axis) => String(each.point[axis] ?? each.attackers))],
    ...cells(each),
  ]);
  return [['protocol', 'attacker', ...axes, ...titles], ...rows];
}

function metricsOf({ results }: SimulationReport, only: Metric | undefined): Metric[] {
  const usual = Object.keys(COLUMNS) as Metric[];
  return only ? [only] : usual.filter((metric, i) => i < 5 || results.some((result) => result[metric] !== null));
}

/** An interval that had to be cut is no longer even, and shows its ends. */
function figure(result: SimulationResult, metric: Metric): string {
  const [value, margin, ends] = [result[metric], result.confidence95[metric], result.interval95[metric]];
  const fixed = (number: number): string => number.toFixed(columnOf(metric)[1]);
  if (value === null) return '-';
  if (margin === null || !ends) return fixed(value);
  const isCut = ends[0] > value - margin || ends[1] < value + margin;
  return `${fixed(value)} ${isCut ? `[${ends.map(fixed).join(', ')}]` : `±${fixed(margin)}`}`;
}

function gap({ difference }: SimulationResult, metric: Metric): string {
  const [value, margin] = [difference!.mean[metric], difference!.confidence95[metric]];
  const fixed = (number: number): string => Math.abs(number).toFixed(columnOf(metric)[1]);
  if (value === null) return '-';
  return `${value < 0 && Number(fixed(value)) > 0 ? '-' : '+'}${fixed(value)}${margin === null ? '' : ` ±${fixed(margin)}`}`;
}

export function figuresTable(report: SimulationReport, only?: Metric): Table {
  const metrics = metricsOf(report, only);
  const titles = metrics.map((metric) => columnOf(metric)[0]);
  return tableOf(report, report.results, titles, (result) => metrics.map((metric) => figure(result, metric)));
}

/** Nothing if there is one protocol, or one seed. */
export function differencesTable(report: SimulationReport, only?: Metric): Table | undefined {
  const results = report.results.filter(({ difference, runs }) => difference && runs.length > 1);
  if (results.length === 0) return undefined;
  const metrics = metricsOf(report, only).filter((metric) =>
    results.some((each) => each.difference!.mean[metric] !== null),
  );
  const titles = ['minus', ...metrics.map((metric) => columnOf(metric)[0])];
  return tableOf(report, results, titles, (each) => [
    each.difference!.protocol,
    ...metrics.map((metric) => gap(each, metric)),
  ]);
}

export function lossesTable(report: SimulationReport): Table | undefined {
  const causes = [...new Set(report.results.flatMap(({ lost }) => Object.keys(lost)))];
  if (causes.length === 0) return undefined;
  return tableOf(report, report.results, ['sent', ...causes], ({ sent, lost }) =>
    [sent, ...causes.map((cause) => (Object.hasOwn(lost, cause) ? lost[cause]! : 0))].map((count) =>
      count.toFixed(report.settings.seeds > 1 ? 1 : 0),
    ),
  );
}

export const legendOf = ({ settings }: SimulationReport): string =>
  `Overhead is routing frames for each delivered packet.${settings.seeds > 1 ? ' Means of the runs, with 95% confidence intervals.' : ''}`;
