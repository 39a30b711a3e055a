import type { Report, Result } from '../../verdict/result.js';
import { type Grid, gridsOf } from '../figures/grid.js';
import { boundsText } from '../report-text.js';
import { latexFile, latexTable, latexText, TABLE_PREAMBLE } from './latex.js';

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
  const body = rows.map(({ protocol, cells }) => [latexText(protocol), ...cells.map(cell)]);
  const key = Object.entries(MARKS).filter(([verdict]) => results.some((result) => result.verdict === verdict));
  const where = ({ bounds }: Result): string =>
    bounds.topology === undefined ? '' : `the network ${bounds.topology}, `;
  const notes = [
    `${key.map(([, [mark, meaning]]) => `${mark}~${meaning}`).join('; ')}.`,
    `Bounds: ${distinct(results.map((result) => where(result) + boundsText(result))).join('; or ')}.`,
    ...distinct(results.flatMap(({ protocol, assumptions }) => assumptions.map((text) => `${protocol}: ${text}`))),
  ];
  const caption = `Verdicts ${across === 'attacker' ? 'on' : 'with the attacker'} ${latexText(title)}`;
  return latexTable(caption, `l${'c'.repeat(columns.length)}`, [['protocol', ...columns.map(head)], ...body], notes);
}

/** The verdicts as booktabs tables. */
export function reportLatex(report: Report, isFragment: boolean): string {
  return latexFile(TABLE_PREAMBLE, gridsOf(report).map(table), isFragment);
}
