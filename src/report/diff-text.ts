// A comparison for the terminal, and as Markdown for a pull request.
import type { DiffReport } from '../verdict/diff-report.js';
import { type Exhibit, effortText, headline, networkText, sectionsOf, sideBySide } from './diff-sections.js';
import { fenced, plain } from './markdown.js';
import { indented, prose } from './words.js';

const COLUMN = 55;
/** A comment on a pull request has room for some 65,000 characters. */
const RUNS_IN_MARKDOWN = 3;

function runLines(exhibit: Exhibit): string[] {
  const rows = sideBySide(exhibit);
  const beside = (cells: readonly string[]): string[] => {
    const [left, right] = cells.map((cell) =>
      prose(cell, COLUMN - 3).map((line, i) => (i > 0 ? `   ${line}` : line)),
    ) as [string[], string[]];
    return Array.from({ length: Math.max(left.length, right.length) }, (_, i) =>
      `${(left[i] ?? '').padEnd(COLUMN)} | ${right[i] ?? ''}`.trimEnd(),
    );
  };
  const [shared, apart] = [rows.filter((row) => row.length === 1), rows.filter((row) => row.length > 1)];
  return [networkText(exhibit), ...shared.flat(), ...[['old', 'new'], ...apart].flatMap(beside)];
}

/** What `diff` prints. It shows the runs of the first exhibit, or with `verbose` of each. */
export function diffText(report: DiffReport, options: { readonly verbose?: boolean } = {}): string {
  const sections = sectionsOf(report);
  const hidesRuns = !options?.verbose && sections.flatMap(({ exhibits }) => exhibits).length > 1;
  const linesOf = (exhibit: Exhibit): string[] => {
    const hasRuns = options?.verbose || exhibit === sections[0]!.exhibits[0];
    return [
      `- ${exhibit.title}`,
      ...indented(prose(exhibit.summary)),
      ...(hasRuns ? ['', ...indented(runLines(exhibit)), ''] : []),
    ];
  };
  return [
    `${report.old} -> ${report.new}: ${headline(report)}.`,
    ...sections.map(({ heading, exhibits }) => [heading, ...exhibits.flatMap(linesOf)].join('\n').trimEnd()),
    ...(hidesRuns ? ['--verbose shows the runs of each, and --out saves them for `replay`.'] : []),
    effortText(report),
  ].join('\n\n');
}

/** A comparison as a comment for a pull request. */
export function diffMarkdown(report: DiffReport): string {
  const partsOf = (exhibit: Exhibit, i: number): string[] => [
    `**${plain(exhibit.title)}.** ${plain(exhibit.summary)}`,
    ...(i < RUNS_IN_MARKDOWN
      ? ['<details><summary>Both runs</summary>', fenced(runLines(exhibit).join('\n')), '</details>']
      : []),
  ];
  const parts = [
    `## holecheck diff: ${headline(report)}`,
    `From ${plain(report.old)} to ${plain(report.new)}.`,
    ...sectionsOf(report).flatMap(({ heading, exhibits }) => [`### ${heading}`, ...exhibits.flatMap(partsOf)]),
    effortText(report),
  ];
  return `${parts.join('\n\n')}\n`;
}
