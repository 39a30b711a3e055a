import type { Metric } from '../../simulate/metrics.js';
import type { SimulationReport } from '../../simulate/report.js';
import { UsageError } from '../../support/errors.js';
import { latexFile, latexTable, latexText, TABLE_PREAMBLE } from '../exports/latex.js';
import { headingOf } from './heading.js';
import { differencesTable, figuresTable, legendOf, type Table } from './tables.js';

const figureText = (text: string): string =>
  /^[-+\d[][-+\d.,±[\] ]*$/.test(text) && text !== '-'
    ? `$${text.replace(' ±', ' \\pm ').replace(' [', '\\ [')}$`
    : latexText(text);

function tableLines(caption: string, [titles, ...rows]: Table, notes: readonly string[]): string[] {
  const cells = rows.map((row) => row.map((cell, i) => (i < 2 ? latexText(cell) : figureText(cell))));
  return latexTable(
    caption,
    `ll${'r'.repeat(titles!.length - 2)}`,
    [titles!.map(latexText), ...cells],
    notes.map(latexText),
  );
}

/** The figures, and the differences between protocols, as booktabs tables. */
export function simulationLatex(report: SimulationReport, metric: Metric | undefined, isFragment: boolean): string {
  if (report.results.length === 0) throw new UsageError('no run has ended, so there is nothing to show.');
  const [[network, ...details], differences] = [headingOf(report), differencesTable(report, metric)];
  const tables = [
    tableLines('Simulation results', figuresTable(report, metric), [legendOf(report), `${network}.`, ...details]),
    ...(differences
      ? [tableLines('Differences between protocols, paired by seed', differences, [legendOf(report)])]
      : []),
  ];
  return latexFile(TABLE_PREAMBLE, tables, isFragment).trimEnd();
}
