// A matrix for the terminal, and as Markdown.

import { cellKey, cellText, type MatrixReport } from '../verdict/baseline.js';
import { doubtsOf } from '../verdict/matrix-doubts.js';
import type { Result } from '../verdict/result.js';
import { fenced, plain, plainList, plainTable } from './markdown.js';
import {
  attackIn,
  caveatMark,
  changeLists,
  hasShares,
  marksIn,
  nameText,
  scopeLines,
  shareCell,
} from './matrix-table.js';
import { counterexampleText } from './trace-text.js';
import { columns, indented } from './words.js';

/** A heading, then a row for each protocol and attacker with a column for each property. */
function grid({ results }: MatrixReport, cell: (result: Result) => string): string[][] {
  const properties = [...new Set(results.map(({ property }) => property))];
  const rows = new Map<string, string[]>();
  for (const result of results) {
    const key = cellKey({ ...result, property: '' });
    if (!rows.has(key)) rows.set(key, [result.protocol, result.attacker, ...properties.map(() => '-')]);
    if (result.verdict !== 'not-applicable') rows.get(key)![2 + properties.indexOf(result.property)] = cell(result);
  }
  return [['protocol', 'attacker', ...properties], ...rows.values()];
}

/** For each protocol, its own rules that ran in none of its proofs. */
function untestedLines({ results }: MatrixReport): string[] {
  return [...new Set(results.map(({ protocol }) => protocol))].flatMap((protocol) => {
    const proofs = results.filter((result) => result.protocol === protocol && result.verdict === 'holds');
    const rules = proofs[0]?.untested?.filter((rule) => proofs.every(({ untested }) => untested?.includes(rule))) ?? [];
    return rules.length > 0 ? `untested in every proof of ${protocol}: ${rules.join('; ')}` : [];
  });
}

const verdictCell = (result: Result): string =>
  cellText(result) + (result.failsWithSilentAttacker ? '*' : '') + caveatMark(result);

const SHARES_TITLE = 'The share of topologies on which each is beaten, with that of plain aodv in brackets:';

function legendLines(report: MatrixReport): string[] {
  const { results } = report;
  const reasons = results.flatMap(({ verdict, reason }) => (verdict === 'inconclusive' ? [reason] : []));
  return [
    'Sizes are in nodes, and "-" is a property that does not apply or was not asked.',
    results.some(({ verdict }) => verdict === 'vacuous') &&
      '"vacuous": nothing failed, but no run put the property to the test against this attacker.',
    ...marksIn(report).map(([mark, meaning]) => `"${mark}": ${meaning}.`),
    reasons.length > 0 && `"inconclusive": ${[...new Set(reasons)].join('; ')}.`,
  ].filter((line) => line !== false);
}

/** The cells that got worse and have a trace to show for it. */
function newAttacks({ results, comparison }: MatrixReport): Result[] {
  const worse = new Set(comparison?.worse.map(cellKey));
  return results.filter((result) => attackIn(result) && worse.has(cellKey(result)));
}

function tally({ results, comparison }: MatrixReport): string {
  if (comparison) return `Against the baseline: ${comparison.worse.length} worse, ${comparison.better.length} better.`;
  const counts = (['holds', 'violated', 'vacuous', 'inconclusive'] as const).map(
    (verdict) => `${results.filter((result) => result.verdict === verdict).length} ${verdict}`,
  );
  return `Cells: ${counts.join(', ')}.`;
}

function closingLine(report: MatrixReport): string {
  const doubts = report.comparison?.worse.length ? [] : doubtsOf(report);
  return doubts.length > 0 ? `${tally(report)} Undecided: ${doubts.join('; ')}.` : tally(report);
}

/** With a blank line between protocols. */
function table(rows: readonly (readonly string[])[]): string[] {
  const isGrouped = rows.some((row, i) => i > 1 && row[0] === rows[i - 1]![0]);
  return columns(rows).flatMap((line, i) =>
    isGrouped && i > 1 && rows[i]![0] !== rows[i - 1]![0] ? ['', line] : line,
  );
}

/** What `matrix` prints. */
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
