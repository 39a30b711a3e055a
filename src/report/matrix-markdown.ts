import type { MatrixReport } from '../verdict/baseline.js';
import { fenced, markdownTable, plain } from './markdown.js';
import {
  attackIn,
  changeLists,
  closingLine,
  grid,
  hasShares,
  legendLines,
  nameText,
  newAttacks,
  SHARES_TITLE,
  scopeLines,
  shareCell,
  verdictCell,
} from './matrix-table.js';
import { counterexampleText } from './trace-text.js';

const table = (rows: readonly (readonly string[])[]): string => markdownTable(rows.map((row) => row.map(plain)));

/** For a pull request or a job's summary: what changed comes first. */
export function matrixMarkdown(report: MatrixReport): string {
  const blocks = [
    '## holecheck matrix',
    `**${plain(closingLine(report))}**`,
    ...changeLists(report)
      .toReversed()
      .flatMap(([title, items]) => [`### ${title}`, items.map((item) => `- ${plain(item)}`).join('\n')]),
    ...newAttacks(report).flatMap((result) => [
      `### New trace: ${plain(nameText(result))}`,
      fenced(counterexampleText(attackIn(result)!)),
    ]),
    '### Verdicts',
    ...scopeLines(report).map(plain),
    table(grid(report, verdictCell)),
    plain(legendLines(report).join(' ')),
    ...(hasShares(report) ? [SHARES_TITLE, table(grid(report, shareCell))] : []),
  ];
  return `${blocks.join('\n\n')}\n`;
}
