// One metric as SVG: lines over the first swept setting, or else bars. Series differ in shape too, for print in grey.
import type { ScaleLinear } from 'd3-scale';
import { METRIC_TITLES, METRICS, type Metrics } from '../../simulate/metrics.js';
import type { Axis, SimulationReport, SimulationResult } from '../../simulate/report.js';
import { UsageError } from '../../support/errors.js';
import { load } from '../../support/package.js';
import { unknownName } from '../../support/suggest.js';
import { type Markup, markup } from '../figures/markup.js';
import { attackerText } from './text.js';

type Metric = keyof Metrics;
type Scale = ScaleLinear<number, number>;

/** Okabe and Ito's colours, which stay apart for colour-blind readers. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
const DASHES = ['none', '7 3', '2 3', '9 3 2 3'];
const MARKS = [
  'M-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0',
  'M-3-3h6v6h-6z',
  'M0-4.5l4 7.5h-8z',
  'M0-4.5l4.5 4.5l-4.5 4.5l-4.5-4.5z',
  'M0 4.5l4-7.5h-8z',
];
const [WIDTH, HEIGHT, TOP, ROW, LETTER] = [360, 240, 14, 20, 6.6];
const TICKS = 5;

const AXIS_TITLES: Readonly<Record<Axis, string>> = {
  nodes: 'Nodes',
  speed: 'Highest speed (m/s)',
  pause: 'Pause time (s)',
  attackers: 'Attackers',
};

/** Covers `low` to `high` with round ends, laid from one pixel to another. */
function scale(low: number, high: number, from: number, to: number): Scale {
  const { scaleLinear }: typeof import('d3-scale') = load('d3-scale');
  return scaleLinear([low, high > low ? high : low + 1], [from, to]).nice(TICKS);
}

/** A confidence interval, cut to the values that are possible. */
function interval(result: SimulationResult, metric: Metric): [number, number] {
  const [value, margin] = [result[metric] ?? 0, result.confidence95[metric] ?? 0];
  return [Math.max(value - margin, 0), Math.min(value + margin, metric === 'deliveryRatio' ? 1 : Infinity)];
}

function highest(results: readonly SimulationResult[], metric: Metric): number {
  return metric === 'deliveryRatio' ? 1 : Math.max(...results.map((result) => interval(result, metric)[1]));
}

function seriesName(result: SimulationResult, others: readonly Axis[]): string {
  const attacker = result.attacker === 'none' ? 'no attack' : attackerText(result);
  return [result.protocol, attacker, ...others.map((axis) => `${axis} ${result[axis]}`)].join(', ');
}

const widthOf = (texts: readonly unknown[]): number => LETTER * Math.max(...texts.map((text) => String(text).length));

function bottomAxis(x: Scale, ticks: readonly number[], y: number, title: string): Markup {
  const [left, right] = x.range() as [number, number];
  return markup`<path d="M${left} ${TOP}V${y}H${right}" fill="none" stroke="#000"/>
${ticks.map((tick) => markup`<path d="M${x(tick)} ${y}v4" stroke="#000"/><text x="${x(tick)}" y="${y + 17}" text-anchor="middle">${String(tick)}</text>\n`)}<text x="${(left + right) / 2}" y="${y + 36}" text-anchor="middle">${title}</text>`;
}

function page(width: number, height: number, title: string, body: Markup): string {
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Helvetica, Arial, sans-serif" font-size="12">
<title>${title}</title>
<rect width="${width}" height="${height}" fill="#fff"/>
${body}
</svg>`.source;
}

function bars(results: readonly SimulationResult[], metric: Metric): string {
  const names = results.map((result) => seriesName(result, []));
  const [left, bottom] = [widthOf(names) + 14, TOP + ROW * results.length + 4];
  const x = scale(0, highest(results, metric), left, left + WIDTH);
  const protocols = [...new Set(results.map(({ protocol }) => protocol))];
  const rows = results.map((result, i) => {
    const [y, value, [low, high]] = [TOP + ROW * (i + 0.5), result[metric], interval(result, metric)];
    const colour = COLOURS[protocols.indexOf(result.protocol) % (COLOURS.length - 1)]!;
    const bar =
      value === null
        ? markup`<text x="${left + 6}" y="${y + 4}" fill="#666">no value</text>`
        : markup`<rect x="${left}" y="${y - 7}" width="${x(value) - left}" height="14" fill="${colour}" fill-opacity="0.8"/>`;
    const whisker =
      high > low && markup`<path d="M${x(low)} ${y - 3}v6m0-3H${x(high)}m0-3v6" fill="none" stroke="#000"/>`;
    return markup`<text x="${left - 6}" y="${y + 4}" text-anchor="end">${names[i]}</text>${bar}${whisker}\n`;
  });
  const grid = x.ticks(TICKS).map((tick) => markup`<path d="M${x(tick)} ${TOP}V${bottom}" stroke="#e3e3e3"/>`);
  const title = METRIC_TITLES[metric];
  const body = markup`${grid}\n${rows}${bottomAxis(x, x.ticks(TICKS), bottom, title)}`;
  return page(left + WIDTH + 30, bottom + 46, title, body);
}

function lines(results: readonly SimulationResult[], metric: Metric, axis: Axis, others: readonly Axis[]): string {
  const names = [...new Set(results.map((result) => seriesName(result, others)))];
  const bottom = TOP + HEIGHT;
  const y = scale(0, highest(results, metric), bottom, TOP);
  const left = widthOf(y.ticks(TICKS)) + 34;
  const values = results.map((result) => result[axis]!);
  const x = scale(Math.min(...values), Math.max(...values), left, left + WIDTH);
  // There is no half a node.
  const ticks = x.ticks(TICKS).filter((tick) => Number.isInteger(tick) || !values.every(Number.isInteger));
  const series = names.map((name, i) => {
    const points = results
      .filter((result) => seriesName(result, others) === name && result[metric] !== null)
      .sort((a, b) => a[axis]! - b[axis]!)
      .map((result) => ({
        x: x(result[axis]!),
        y: y(result[metric]!),
        ends: interval(result, metric).map(y),
      }));
    const [colour, key] = [COLOURS[i % COLOURS.length]!, { x: left + WIDTH + 36, y: TOP + ROW * (i + 0.5) }];
    const path = points.map((point, k) => markup`${k > 0 ? 'L' : 'M'}${point.x} ${point.y}`);
    const whiskers = points.map(
      ({ x, ends: [low, high] }) =>
        low !== high && markup`<path d="M${x - 3} ${low}h6m-3 0V${high}m-3 0h6" fill="none"/>`,
    );
    const marks = [...points, key].map(
      (point) => markup`<path transform="translate(${point.x} ${point.y})" d="${MARKS[i % MARKS.length]}"/>`,
    );
    return markup`<g stroke="${colour}" fill="${colour}"><path d="${path}M${key.x - 16} ${key.y}h32" fill="none" stroke-width="1.6" stroke-dasharray="${DASHES[i % DASHES.length]}"/>${whiskers}${marks}</g>
<text x="${key.x + 22}" y="${key.y + 4}">${name}</text>\n`;
  });
  const grid = y
    .ticks(TICKS)
    .map(
      (tick) =>
        markup`<path d="M${left} ${y(tick)}h${WIDTH}" stroke="#e3e3e3"/><text x="${left - 7}" y="${y(tick) + 4}" text-anchor="end">${String(tick)}</text>\n`,
    );
  const title = METRIC_TITLES[metric];
  const side = markup`<text transform="translate(16 ${TOP + HEIGHT / 2}) rotate(-90)" text-anchor="middle">${title}</text>`;
  const height = Math.max(bottom + 46, 2 * TOP + ROW * names.length);
  const body = markup`${grid}${side}\n${bottomAxis(x, ticks, bottom, AXIS_TITLES[axis])}\n${series}`;
  return page(left + WIDTH + 66 + widthOf(names), height, title, body);
}

/** Error bars are 95% confidence intervals. */
export function simulationSvg({ results, swept }: SimulationReport, metric: keyof Metrics = 'deliveryRatio'): string {
  const [axis, ...others] = swept;
  if (results.length === 0) throw new UsageError('no run has ended, so there is nothing to plot.');
  if (!METRICS.includes(metric)) throw new UsageError(unknownName('metric', metric, METRICS));
  return axis ? lines(results, metric, axis, others) : bars(results, metric);
}
