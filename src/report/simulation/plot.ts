// A simulation as SVG: lines over the first swept setting, bars, or a ROC curve.
// Series differ in shape too, for print in grey.
import type { ScaleLinear } from 'd3-scale';
import { METRIC_TITLES, METRICS, type Metric, RATIOS } from '../../simulate/metrics.js';
import type { SimulationReport, SimulationResult } from '../../simulate/report.js';
import { wholeSimulation } from '../../simulate/stored.js';
import { UsageError } from '../../support/errors.js';
import { load } from '../../support/package.js';
import { unknownName } from '../../support/suggest.js';
import { type Markup, markup } from '../figures/markup.js';
import { attackerText } from './heading.js';

/** `roc` is the detection rate over the false-positive rate. */
export type Plotted = Metric | 'roc';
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

const AXIS_TITLES: Readonly<Record<string, string>> = {
  nodes: 'Nodes',
  speed: 'Highest speed (m/s)',
  pause: 'Pause time (s)',
  attackers: 'Attackers',
  area: 'Side of the area (m)',
  range: 'Range (m)',
  flows: 'Flows',
  rate: 'Packets a second in each flow',
  packetSize: 'Packet size (bytes)',
  bitrate: 'Bitrate (Mbit/s)',
  loss: 'Chance of a missed frame',
  duration: 'Duration (s)',
};

/** Covers `low` to `high` with round ends, laid from one pixel to another. */
function scale(low: number, high: number, from: number, to: number): Scale {
  const { scaleLinear }: typeof import('d3-scale') = load('d3-scale');
  return scaleLinear([low, high > low ? high : low + 1], [from, to]).nice(TICKS);
}

function interval(result: SimulationResult, metric: Metric): readonly [number, number] {
  return result.interval95[metric] ?? [result[metric] ?? 0, result[metric] ?? 0];
}

function highest(results: readonly SimulationResult[], metric: Metric): number {
  const most = Math.max(...results.map((result) => interval(result, metric)[1]));
  // False positives are mostly few.
  return RATIOS.includes(metric) && metric !== 'falsePositiveRate' ? 1 : most;
}

function seriesName(result: SimulationResult, others: readonly string[]): string {
  const attacker = result.attacker === 'none' ? 'no attack' : attackerText(result);
  return [result.protocol, attacker, ...others.map((axis) => `${axis} ${result.point[axis]}`)].join(', ');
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

function bars(results: readonly SimulationResult[], metric: Metric, swept: readonly string[]): string {
  const names = results.map((result) => seriesName(result, swept));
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

/** What a line runs along. */
interface Across {
  readonly title: string;
  readonly of: (result: SimulationResult) => number;
  /** The values that the axis must cover beside the results'. */
  readonly covers?: readonly number[];
  /** The ends of a point's interval, and what stands beside it. */
  readonly ends?: (result: SimulationResult) => readonly number[];
  readonly note?: (result: SimulationResult) => string;
}

function lines(
  results: readonly SimulationResult[],
  metric: Metric,
  across: Across,
  others: readonly string[],
): string {
  const names = [...new Set(results.map((result) => seriesName(result, others)))];
  const bottom = TOP + HEIGHT;
  const y = scale(0, highest(results, metric), bottom, TOP);
  const left = widthOf(y.ticks(TICKS)) + 34;
  const values = [...results.map(across.of), ...(across.covers ?? [])];
  const x = scale(Math.min(...values), Math.max(...values), left, left + WIDTH);
  // There is no half a node.
  const ticks = x.ticks(TICKS).filter((tick) => Number.isInteger(tick) || !values.every(Number.isInteger));
  const series = names.map((name, i) => {
    const points = results
      .filter((result) => seriesName(result, others) === name && result[metric] !== null)
      .sort((a, b) => across.of(a) - across.of(b) || a[metric]! - b[metric]!)
      .map((result) => ({
        x: x(across.of(result)),
        sides: across.ends?.(result).map(x) ?? [],
        note: across.note?.(result),
        y: y(result[metric]!),
        ends: interval(result, metric).map(y),
      }));
    const [colour, key] = [COLOURS[i % COLOURS.length]!, { x: left + WIDTH + 36, y: TOP + ROW * (i + 0.5) }];
    const path = points.map((point, k) => markup`${k > 0 ? 'L' : 'M'}${point.x} ${point.y}`);
    const whiskers = points.map(
      ({ x, ends: [low, high] }) =>
        low !== high && markup`<path d="M${x - 3} ${low}h6m-3 0V${high}m-3 0h6" fill="none"/>`,
    );
    const sideways = points.map(
      ({ y, sides: [low, high] }) =>
        low !== high && markup`<path d="M${low} ${y}H${high}" fill="none" stroke-opacity="0.5"/>`,
    );
    // Several values of a sweep may fall on one point.
    const notes = points.map(({ x, y, note }, k) => {
      const here = points.filter((other) => other.x === x && other.y === y);
      const text = here.map((other) => other.note).join(', ');
      return (
        note !== undefined &&
        here[0] === points[k] &&
        markup`<text x="${x + 6}" y="${y + (k % 2 ? 26 : 14)}" stroke="none" font-size="10">${text}</text>`
      );
    });
    const marks = [...points, key].map(
      (point) => markup`<path transform="translate(${point.x} ${point.y})" d="${MARKS[i % MARKS.length]}"/>`,
    );
    return markup`<g stroke="${colour}" fill="${colour}"><path d="${path}M${key.x - 16} ${key.y}h32" fill="none" stroke-width="1.6" stroke-dasharray="${DASHES[i % DASHES.length]}"/>${whiskers}${sideways}${marks}${notes}</g>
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
  const body = markup`${grid}${side}\n${bottomAxis(x, ticks, bottom, across.title)}\n${series}`;
  return page(left + WIDTH + 66 + widthOf(names), height, title, body);
}

function roc({ results, swept: [axis, ...others] }: SimulationReport): string {
  const rated = results.filter((result) => result.detectionRate !== null && result.falsePositiveRate !== null);
  if (rated.length === 0) throw new UsageError('a ROC curve needs an attacker, and a protocol that keeps a blacklist.');
  const across: Across = {
    title: METRIC_TITLES.falsePositiveRate + (axis ? `, by ${axis}` : ''),
    of: ({ falsePositiveRate }) => falsePositiveRate!,
    covers: [0, Math.max(highest(rated, 'falsePositiveRate'), 0.01)],
    ends: (result) => interval(result, 'falsePositiveRate'),
    note: axis === undefined ? undefined : ({ point }) => String(point[axis]),
  };
  return lines(rated, 'detectionRate', across, others);
}

/** A plot of one figure. Error bars are 95% confidence intervals. */
export function simulationSvg(given: SimulationReport, metric: Plotted = 'deliveryRatio'): string {
  const report = wholeSimulation(given);
  const { results, swept } = report;
  if (results.length === 0) throw new UsageError('no run has ended, so there is nothing to plot.');
  if (metric === 'roc') return roc(report);
  if (!METRICS.includes(metric)) throw new UsageError(unknownName('metric', metric, METRICS));
  const axis = swept.find((name) => results.every(({ point }) => typeof point[name] === 'number'));
  if (axis === undefined) return bars(results, metric, swept);
  const title = Object.hasOwn(AXIS_TITLES, axis) ? AXIS_TITLES[axis]! : axis;
  const others = swept.filter((name) => name !== axis);
  return lines(results, metric, { title, of: ({ point }) => point[axis] as number }, others);
}
