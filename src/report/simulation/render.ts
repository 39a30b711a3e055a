import { METRICS, type Metric } from '../../simulate/metrics.js';
import type { SimulationReport } from '../../simulate/report.js';
import { wholeSimulation } from '../../simulate/stored.js';
import { UsageError } from '../../support/errors.js';
import { formatJson } from '../../support/json.js';
import { unknownName } from '../../support/suggest.js';
import { simulationCsv } from './csv.js';
import { simulationLatex } from './latex.js';
import { type Plotted, simulationSvg } from './plot.js';
import { simulationText } from './text.js';

export const SIMULATION_FORMATS = ['text', 'csv', 'json', 'svg', 'latex'] as const;
export type SimulationFormat = (typeof SIMULATION_FORMATS)[number];

export const PLOTTED: readonly Plotted[] = [...METRICS, 'roc'];

/** `metric` is what a plot shows, and the one column of a table. */
export function renderSimulation(
  given: SimulationReport,
  format: string,
  metric?: Plotted,
  isFragment = false,
): string {
  if (metric && !PLOTTED.includes(metric)) throw new UsageError(unknownName('metric', metric, PLOTTED));
  const [report, column] = [wholeSimulation(given), metric === 'roc' ? undefined : (metric as Metric)];
  if (format === 'text') return simulationText(report, column);
  if (format === 'latex') return simulationLatex(report, column, isFragment);
  if (format === 'svg') return simulationSvg(report, metric);
  if (format === 'csv') return simulationCsv(report);
  if (format === 'json') return formatJson(report);
  throw new UsageError(`a simulation is shown as text, csv, svg or latex, and not as ${format}.`);
}
