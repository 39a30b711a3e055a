import type { MatrixReport } from '../verdict/baseline.js';
import { fenced, plain, plainList, plainTable } from './markdown.js';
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

/** For a pull request or a job's summary: what changed comes first. */
export function matrixMarkdown(report: MatrixReport): string {
  const blocks = [
    '## holecheck matrix',
    `**${plain(closingLine(report))}**`,
    ...changeLists(report)
      .toReversed()
      .flatMap(([title, items]) => [`### ${title}`, plainList(items)]),
    ...newAttacks(report).flatMap((result) => [
      `### New trace: ${plain(nameText(result))}`,
      fenced(counterexampleText(attackIn(result)!)),
    ]),
    '### Verdicts',
    ...scopeLines(report).map(plain),
    plainTable(grid(report, verdictCell)),
    plain(legendLines(report).join(' ')),
    ...(hasShares(report) ? [SHARES_TITLE, plainTable(grid(report, shareCell))] : []),
  ];
  return `${blocks.join('\n\n')}\n`;
}
