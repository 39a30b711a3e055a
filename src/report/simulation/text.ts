import type { Metric } from '../../simulate/metrics.js';
import type { SimulationReport } from '../../simulate/report.js';
import { wholeSimulation } from '../../simulate/stored.js';
import { columns, indented } from '../words.js';
import { headingOf } from './heading.js';
import { differencesTable, figuresTable, legendOf, lossesTable, type Table } from './tables.js';

const aligned = (table: Table): string[] => columns(table, [...table[0]!.keys()].slice(2));
const titled = (title: string, table: Table | undefined): string[] => (table ? ['', title, '', ...aligned(table)] : []);

/** The figures, the differences between protocols, and where the lost packets went. With `metric`, only that figure. */
export function simulationText(given: SimulationReport, metric?: Metric): string {
  const report = wholeSimulation(given);
  if (report.results.length === 0) return 'Interrupted before the first run ended.';
  const [network, ...details] = headingOf(report);
  return [
    network,
    ...indented([...details, ...(report.complete ? [] : ['Interrupted: these are the runs that had ended.'])]),
    '',
    ...aligned(figuresTable(report, metric)),
    '',
    legendOf(report),
    ...titled(
      'Differences, seed by seed. One that is larger than its ± is unlikely to be chance:',
      differencesTable(report, metric),
    ),
    ...titled('Where the lost packets went:', metric ? undefined : lossesTable(report)),
  ].join('\n');
}
