// A counterexample as TikZ figures: the network, and the sequence chart.
import type { Step } from '../../counterexample/format.js';
import { type Chart, captionOf, chartOf, type Row } from '../figures/chart.js';
import { halfWidth, shortened } from '../figures/geometry.js';
import { modelsOf, momentAt, nextHops, type Reception, receptionsOf, roleOf } from '../figures/moments.js';
import { titleOf } from '../trace-text.js';
import { indented } from '../words.js';
import { type Figure, towardOf } from './figure.js';
import { fitted, latexFile, latexText } from './latex.js';

const PREAMBLE = ['\\usepackage{tikz}', '\\usetikzlibrary{arrows.meta,decorations.pathmorphing,shapes.misc}'];
const STYLES = [
  '>=Stealth, font=\\small,',
  'relay/.style={draw, fill=white, rounded rectangle, minimum height=7mm, minimum width=9mm},',
  'source/.style={draw, fill=white, very thick, minimum size=7mm},',
  'destination/.style={relay, double},',
  'holder/.style={relay, rectangle, double},',
  'attacker/.style={fill=red!70!black, text=white, chamfered rectangle, minimum size=7mm},',
  'link/.style={gray}, hop/.style={->, green!45!black, bend right=28},',
  'frame/.style={thick, blue!70!black}, heard/.style={->}, overheard/.style={->, dotted}, missed/.style={-Rays},',
  'forged/.style={thick, red!70!black, decorate,',
  '  decoration={zigzag, segment length=4pt, amplitude=1.2pt, post length=7pt}},',
  'says/.style={font=\\footnotesize, fill=white, inner sep=1pt}',
];
const ROWS_ON_A_PAGE = 28;
/** TeX's lengths end at about 5 m. */
const MAX_CM = 400;

const cm = (value: number): string => String(Math.round(value * 100) / 100);
const stroke = (step: Step, how: Reception['how']): string => `${step.forged ? 'forged' : 'frame'}, ${how}`;

function float(picture: readonly string[], caption: string): string[] {
  const tikz = ['\\begin{tikzpicture}[', ...indented(STYLES), ']', ...indented(picture), '\\end{tikzpicture}'];
  return ['\\begin{figure}[htbp]', '\\centering', ...fitted(tikz), `\\caption{${latexText(caption)}}`, '\\end{figure}'];
}

function network({ counterexample: trace, layout, step }: Figure): string[] {
  const moment = momentAt(trace, step);
  const id = (node: string): string => `(n${trace.nodes.indexOf(node)})`;
  const scale = Math.min(1 / 55, MAX_CM / Math.max(layout.width, layout.height));
  const picture = [
    ...trace.nodes.map((node, i) => {
      const [x, y] = layout.points[i]!;
      return `\\node[${roleOf(trace, node)}] ${id(node)} at (${cm(x * scale)}, ${cm(-y * scale)}) {${latexText(shortened(node))}};`;
    }),
    ...moment.links.map(([a, b]) => `\\draw[link] ${id(a)} -- ${id(b)};`),
    ...nextHops(moment, towardOf(trace)).map(([a, b]) => `\\draw[hop] ${id(a)} to ${id(b)};`),
    ...receptionsOf(trace, moment.step).map(
      ({ node, how }) => `\\draw[${stroke(moment.step, how)}] ${id(moment.step.node!)} -- ${id(node)};`,
    ),
  ];
  const models = modelsOf(trace).map(({ node, words }) => `${node} is the ${words}`);
  const key = `Curved arrows are the next hops to ${towardOf(trace)} after step ${step}.`;
  return float(picture, `${titleOf(trace)}: ${models.join(', ')}. ${key}`);
}

function chartPicture({ counterexample: trace }: Figure, { lanes }: Chart, rows: readonly Row[]): string[] {
  const widest = Math.max(...lanes.map(halfWidth)) / 20 + 0.2;
  const gap = Math.min(Math.max(widest, Math.min(3, 14 / lanes.length)), MAX_CM / lanes.length);
  const at = (lane: number, row: number): string => `(${cm(lane * gap)}, ${cm(-0.4 - 0.72 * row)})`;
  return [
    ...lanes.flatMap((node, i) => [
      `\\node[${roleOf(trace, node)}] (n${i}) at (${cm(i * gap)}, 0) {${latexText(shortened(node))}};`,
      `\\draw[link] (n${i}) -- ${at(i, rows.length + 0.4)};`,
    ]),
    ...rows.flatMap((row, i) => {
      const { number, step, lane, arrows, isViolating } = row;
      const goesLeft = arrows.length > 0 ? arrows.every((each) => each.lane < lane) : lane === lanes.length - 1;
      const looks = [
        `says, above ${goesLeft ? 'left' : 'right'}=3pt`,
        ...(isViolating ? ['draw'] : []),
        ...(isViolating || step.forged ? ['red!70!black, fill=white'] : []),
      ];
      return [
        `\\node[${looks.join(', ')}] at ${at(lane, i + 1)} {${latexText(`${number}. ${captionOf(row)}`)}};`,
        ...arrows.map(({ lane: end, how }) => `\\draw[${stroke(step, how)}] ${at(lane, i + 1)} -- ${at(end, i + 1)};`),
        `\\fill ${at(lane, i + 1)} circle (1.5pt);`,
      ];
    }),
  ];
}

function charts(figure: Figure): string[][] {
  const { counterexample: trace, layout } = figure;
  const chart = chartOf(trace, layout);
  const pages = Math.ceil(chart.rows.length / ROWS_ON_A_PAGE) || 1;
  return Array.from({ length: pages }, (_, page) => {
    const rows = chart.rows.slice(page * ROWS_ON_A_PAGE, (page + 1) * ROWS_ON_A_PAGE);
    const caption = `${trace.isPlainRun ? 'The steps of' : 'The run in which'} ${titleOf(trace)}${pages > 1 ? `, part ${page + 1} of ${pages}` : ''}.`;
    return float(chartPicture(figure, chart, rows), page === pages - 1 ? `${caption} ${trace.reason}` : caption);
  });
}

export function traceLatex(figure: Figure, isFragment: boolean): string {
  const { only } = figure;
  const floats = [...(only === 'chart' ? [] : [network(figure)]), ...(only === 'network' ? [] : charts(figure))];
  return latexFile(PREAMBLE, floats, isFragment);
}
