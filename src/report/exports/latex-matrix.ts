import type { Report, Result } from '../../verdict/result.js';
import { type Grid, gridsOf } from '../figures/grid.js';
import { boundsText } from '../report-text.js';
import { fitted, latexFile, latexText } from './latex.js';

const PREAMBLE = ['\\usepackage{booktabs}', '\\usepackage{graphicx}'];
const UPRIGHT_COLUMNS = 5;

const MARKS: Readonly<Record<Result['verdict'], readonly [mark: string, meaning: string]>> = {
  holds: ['$\\surd$', 'holds (on every network of up to that many nodes, if a number follows)'],
  violated: ['$\\times$', 'violated, by an attack on that many nodes'],
  vacuous: ['$\\circ$', 'vacuous'],
  inconclusive: ['?', 'inconclusive'],
  'not-applicable': ['--', 'not applicable'],
};

function cell(result: Result | undefined): string {
  if (!result) return '';
  const size = result.verdict === 'holds' ? result.covered.nodes : result.counterexample?.nodes.length;
  return `${MARKS[result.verdict][0]}${size === undefined ? '' : `\\,${size}`}`;
}

function table({ title, across, columns, rows }: Grid): string[] {
  const results = rows.flatMap(({ cells }) => cells.flatMap((result) => result ?? []));
  const distinct = (texts: readonly string[]): string[] => [...new Set(texts)].map(latexText);
  const head = (name: string): string =>
    columns.length > UPRIGHT_COLUMNS ? `\\rotatebox{90}{${latexText(name)}}` : latexText(name);
  const tabular = [
    `\\begin{tabular}{l${'c'.repeat(columns.length)}}`,
    '\\toprule',
    `${['protocol', ...columns.map(head)].join(' & ')} \\\\`,
    '\\midrule',
    // The braces keep a name from being read as an argument of the line before.
    ...rows.map(({ protocol, cells }) => `${[`{${latexText(protocol)}}`, ...cells.map(cell)].join(' & ')} \\\\`),
    '\\bottomrule',
    '\\end{tabular}',
  ];
  const key = Object.entries(MARKS).filter(([verdict]) => results.some((result) => result.verdict === verdict));
  const where = ({ bounds }: Result): string =>
    bounds.topology === undefined ? '' : `the network ${bounds.topology}, `;
  const notes = [
    `${key.map(([, [mark, meaning]]) => `${mark}~${meaning}`).join('; ')}.`,
    `Bounds: ${distinct(results.map((result) => where(result) + boundsText(result))).join('; or ')}.`,
    ...distinct(results.flatMap(({ protocol, assumptions }) => assumptions.map((text) => `${protocol}: ${text}`))),
  ];
  return [
    '\\begin{table}[htbp]',
    '\\centering',
    `\\caption{Verdicts ${across === 'attacker' ? 'on' : 'with the attacker'} ${latexText(title)}}`,
    '\\medskip',
    ...fitted(tabular),
    '\\par\\medskip{\\footnotesize\\raggedright',
    ...notes,
    '\\par}',
    '\\end{table}',
  ];
}

/** The verdicts as booktabs tables. */
export function reportLatex(report: Report, isFragment: boolean): string {
  return latexFile(PREAMBLE, gridsOf(report).map(table), isFragment);
}
