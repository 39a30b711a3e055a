// Why a matrix in which no cell got worse may still be no pass.
import { cellKey, isDecided, type MatrixReport } from './baseline.js';

/** The doubts that are about no single cell. */
export function emptinessOf({ results, comparison }: MatrixReport): string[] {
  const decided = results.filter(isDecided);
  if (decided.length === 0) return ['nothing was shown, since no cell holds or is violated'];
  const untried = results.filter(
    ({ protocol, verdict }) => verdict === 'vacuous' && !decided.some((other) => other.protocol === protocol),
  );
  const added = new Set(comparison?.other.filter(({ before }) => !before).map(cellKey));
  return [
    ...new Set(untried.map(({ protocol }) => `nothing was shown about ${protocol}`)),
    ...(decided.every((cell) => added.has(cellKey(cell))) ? ['no verdict was compared with the baseline'] : []),
  ];
}

export function doubtsOf(report: MatrixReport): string[] {
  const cells = (those: readonly unknown[], what: string): string[] =>
    those.length === 0 ? [] : [`${those.length} ${those.length === 1 ? 'cell is' : 'cells are'} ${what}`];
  return [
    ...cells(
      report.results.filter(({ verdict }) => verdict === 'inconclusive'),
      'inconclusive',
    ),
    ...cells(
      report.comparison?.other.filter(({ isUndecided }) => isUndecided) ?? [],
      'not shown to be as good as in the baseline',
    ),
    ...emptinessOf(report),
  ];
}
