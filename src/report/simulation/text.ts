import type { Metrics } from '../../simulate/metrics.js';
import type { SimulationReport, SimulationResult, SimulationSettings } from '../../simulate/report.js';
import { columns, counted, indented, settingTexts, wrapped } from '../words.js';

const COLUMNS: readonly (readonly [title: string, metric: keyof Metrics, decimals: number])[] = [
  ['delivery', 'deliveryRatio', 3],
  ['kbit/s', 'throughputKbps', 1],
  ['delay ms', 'meanDelayMs', 1],
  ['hops', 'meanHops', 2],
  ['overhead', 'routingPerDelivered', 2],
  ['caught', 'attackersCaught', 1],
  ['accused', 'honestAccused', 1],
];

/** The attacker, with the parameters that were set for it. */
export function attackerText({ attacker, set }: SimulationResult): string {
  const own = settingTexts(set).flatMap((setting) => /^attacker\.(.*)/.exec(setting)?.[1] ?? []);
  return own.length > 0 ? `${attacker} (${own.join(' ')})` : attacker;
}

function networkText({ settings: { movement, topology, area, range }, swept, results }: SimulationReport): string {
  const { nodes, speed, pause } = results[0]!;
  const size = swept.includes('nodes') ? 'Nodes' : counted(nodes, 'node');
  if (topology !== undefined) return `${size} with the fixed links of ${topology}`;
  if (movement !== undefined) return `${size} that move as in ${movement}, with a range of ${range} m`;
  return [
    `${size} in ${area!.join(' x ')} m by random waypoint`,
    ...(swept.includes('speed') ? [] : [`at up to ${speed} m/s`]),
    ...(swept.includes('pause') ? [] : [`pausing ${pause} s`]),
    `with a range of ${range} m`,
  ].join(', ');
}

/** A parameter whose value differs between the rows is shown with its model. */
function parametersText(
  { protocol, attacker, parameters }: SimulationResult,
  all: readonly SimulationResult[],
): string[] {
  return Object.entries(parameters).map(([name, value]) => {
    const differs = all.some((other) => (other.parameters[name] ?? value) !== value);
    return `${name}=${value}${differs ? ` (${name.startsWith('attacker.') ? attacker : protocol})` : ''}`;
  });
}

function heading(report: SimulationReport): string[] {
  const { preset, duration, seed, seeds, bitrate, jitter, queue, loss }: SimulationSettings = report.settings;
  const { traffic, flows, destinations, rate, packetSize } = report.settings;
  const seedText = seeds > 1 ? `seeds ${seed} to ${seed + seeds - 1}` : `seed ${seed}`;
  const parameters = new Set(report.results.flatMap((result) => parametersText(result, report.results)));
  const assumptions = new Set(
    report.results.flatMap((each) => each.assumptions.map((text) => `${each.protocol}: ${text}`)),
  );
  return [
    networkText(report),
    ...indented([
      `Runs: ${duration} s, ${seedText}${preset ? `, preset ${preset}` : ''}.`,
      `Traffic: ${counted(flows, 'flow')}${destinations ? ` to ${counted(destinations, 'destination')}` : ''} ${traffic ? `from ${traffic}` : `of ${rate} packets/s, ${packetSize} bytes each`}.`,
      `Medium: no collisions, ${bitrate} Mbit/s, jitter ${jitter} ms, queues of ${queue}, ${loss ? `loss ${loss}` : 'no loss'}.`,
      ...(parameters.size > 0 ? wrapped(['Parameters:', ...parameters], '') : []),
      ...[...assumptions].map((assumption) => `Assumes for ${assumption}`),
    ]),
  ];
}

function figure(result: SimulationResult, metric: keyof Metrics, decimals: number): string {
  const [value, margin] = [result[metric], result.confidence95[metric]];
  if (value === null) return '-';
  return value.toFixed(decimals) + (margin === null ? '' : ` ±${margin.toFixed(decimals)}`);
}

/** The results as two tables: the figures, and where the lost packets went. */
export function simulationText(report: SimulationReport): string {
  const { results, swept, complete, settings } = report;
  if (results.length === 0) return 'Interrupted before the first run ended.';
  const axes = [...new Set([...swept, 'attackers'] as const)];
  const table = (titles: readonly string[], cells: (result: SimulationResult) => string[]): string[] => {
    const header = ['protocol', 'attacker', ...axes, ...titles];
    const rows = results.map((each) => [
      each.protocol,
      attackerText(each),
      ...axes.map((axis) => String(each[axis])),
      ...cells(each),
    ]);
    return columns([header, ...rows], [...header.keys()].slice(2));
  };
  const shown = COLUMNS.filter(([, metric], i) => i < 5 || results.some((result) => result[metric] !== null));
  const causes = [...new Set(results.flatMap(({ lost }) => Object.keys(lost)))];
  const losses = ({ sent, lost }: SimulationResult): string[] =>
    [sent, ...causes.map((cause) => (Object.hasOwn(lost, cause) ? lost[cause]! : 0))].map((count) =>
      count.toFixed(settings.seeds > 1 ? 1 : 0),
    );
  return [
    ...heading(report),
    ...(complete ? [] : ['  Interrupted: these are the runs that had ended.']),
    '',
    ...table(
      shown.map(([title]) => title),
      (result) => shown.map(([, metric, decimals]) => figure(result, metric, decimals)),
    ),
    '',
    `Overhead is routing frames for each delivered packet.${settings.seeds > 1 ? ' Means of the runs, ± a 95% confidence interval.' : ''}`,
    ...(causes.length > 0 ? ['Where the lost packets went:', '', ...table(['sent', ...causes], losses)] : []),
  ].join('\n');
}
