import { METRICS, type Metric } from '../../simulate/metrics.js';
import { AXES, type SimulationReport, type SimulationResult } from '../../simulate/report.js';
import { wholeSimulation } from '../../simulate/stored.js';
import { csv } from '../exports/csv.js';
import { settingTexts } from '../words.js';

type Value = string | number | boolean | null | undefined;
type Column = readonly [title: string, of: (result: SimulationResult) => Value];

const rounded = (value: Value): Exclude<Value, null> =>
  typeof value === 'number' ? Number(value.toPrecision(10)) : (value ?? undefined);

const meanColumns = (metric: Metric): Column[] => [
  [metric, (result) => result[metric]],
  [`${metric}Ci95`, ({ confidence95 }) => confidence95[metric]],
];

const furtherColumns = (metric: Metric): Column[] => [
  [`${metric}Low`, ({ interval95 }) => interval95[metric]?.[0]],
  [`${metric}High`, ({ interval95 }) => interval95[metric]?.[1]],
  [`${metric}Difference`, ({ difference }) => difference?.mean[metric]],
  [`${metric}DifferenceCi95`, ({ difference }) => difference?.confidence95[metric]],
];

/** A simulation as CSV. One row for each result. A mean over nothing is an empty cell. */
export function simulationCsv(given: SimulationReport): string {
  const { results, swept, settings } = wholeSimulation(given);
  const causes = [...new Set(results.flatMap(({ lost }) => Object.keys(lost)))].sort();
  const columns: Column[] = [
    ...(['protocol', 'attacker', ...AXES] as const).map((name): Column => [name, (result) => result[name]]),
    ...swept
      .filter((name) => !AXES.includes(name as 'nodes'))
      .map((name): Column => [name, ({ point }) => point[name]]),
    ['runs', ({ runs }) => runs.length],
    ...METRICS.flatMap(meanColumns),
    ...causes.map((cause): Column => [`lost: ${cause}`, ({ lost }) => (Object.hasOwn(lost, cause) ? lost[cause] : 0)]),
    ['parameters', ({ parameters }) => settingTexts(parameters).join(' ')],
    ['differenceFrom', ({ difference }) => difference?.protocol],
    ...METRICS.flatMap(furtherColumns),
    ['radio', () => settings.radio],
    ['holecheck', ({ holecheck }) => holecheck],
    ['modelHash', ({ modelHash }) => modelHash],
  ];
  return csv([
    columns.map(([title]) => title),
    ...results.map((result) => columns.map(([, of]) => rounded(of(result)))),
  ]).trimEnd();
}
