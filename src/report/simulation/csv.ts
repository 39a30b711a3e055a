import { METRICS } from '../../simulate/metrics.js';
import { AXES, type SimulationReport } from '../../simulate/report.js';
import { csv } from '../exports/csv.js';
import { settingTexts } from '../words.js';

const rounded = (value: string | number | null): string | number | undefined =>
  typeof value === 'number' ? Number(value.toPrecision(10)) : (value ?? undefined);

/** One row for each result. A mean over nothing is an empty cell. */
export function simulationCsv({ results }: SimulationReport): string {
  const causes = [...new Set(results.flatMap(({ lost }) => Object.keys(lost)))].sort();
  const header = [
    ...['protocol', 'attacker', ...AXES, 'runs'],
    ...METRICS.flatMap((metric) => [metric, `${metric}Ci95`]),
    ...causes.map((cause) => `lost: ${cause}`),
    'parameters',
  ];
  const rows = results.map((result) => [
    ...[result.protocol, result.attacker, ...AXES.map((axis) => result[axis]), result.runs.length],
    ...METRICS.flatMap((metric) => [result[metric], result.confidence95[metric]]),
    ...causes.map((cause) => (Object.hasOwn(result.lost, cause) ? result.lost[cause]! : 0)),
    settingTexts(result.parameters).join(' '),
  ]);
  return csv([header, ...rows.map((row) => row.map(rounded))]).trimEnd();
}
