import type { MatrixReport } from '../verdict/baseline.js';
import {
  attackIn,
  changeLists,
  closingLine,
  grid,
  hasShares,
  legendLines,
  newAttacks,
  SHARES_TITLE,
  scopeLines,
  shareCell,
  untestedLines,
  verdictCell,
} from './matrix-table.js';
import { counterexampleText } from './trace-text.js';
import { columns, indented } from './words.js';

/** With a blank line between protocols. */
function table(rows: readonly (readonly string[])[]): string[] {
  const isGrouped = rows.some((row, i) => i > 1 && row[0] === rows[i - 1]![0]);
  return columns(rows).flatMap((line, i) =>
    isGrouped && i > 1 && rows[i]![0] !== rows[i - 1]![0] ? ['', line] : line,
  );
}

export function matrixText(report: MatrixReport, options: { readonly verbose?: boolean } = {}): string {
  const blocks = [
    table(grid(report, verdictCell)),
    legendLines(report),
    [...scopeLines(report, options?.verbose === true), ...untestedLines(report)],
    ...(hasShares(report) ? [[SHARES_TITLE], table(grid(report, shareCell))] : []),
    ...newAttacks(report).map((result) => [counterexampleText(attackIn(result)!)]),
    ...changeLists(report).map(([title, items]) => [`${title}:`, ...indented(items)]),
    [closingLine(report)],
  ];
  return blocks.map((lines) => lines.join('\n')).join('\n\n');
}
