import { same } from '../model/tables.js';
import type { FuzzRecord, Report, Result } from '../verify/result.js';
import { readingsText } from './readings-text.js';
import { counterexampleText, sizeText } from './trace-text.js';
import { columns, counted, digits, indented, wrapped } from './words.js';

export function boundsText({ bounds }: Pick<Result, 'bounds'>): string {
  const { flows, packets, rounds, timers, losses, linkChanges, schedule, initialSeq, ticks, routes = [] } = bounds;
  return [
    `${counted(packets, 'packet')} ${flows.map(([source, dest]) => `from ${source} to ${dest}`).join(' and ')}`,
    counted(rounds, 'round'),
    `${timers} timers`,
    ...(ticks === undefined ? [] : [`up to ${counted(ticks, 'tick')} of the slowest periodic timer`]),
    losses > 0 ? `up to ${counted(losses, 'loss', 'losses')}` : 'no loss',
    linkChanges > 0 ? `up to ${counted(linkChanges, 'link change')}` : 'no link change',
    schedule === 'any' ? 'any order of frames' : 'attackers transmit first',
    `first number ${[...new Set(initialSeq)].join(' to ')}`,
    ...(routes.length > 0 ? [counted(routes.length, 'preloaded route')] : []),
  ].join(', ');
}

export function coveredText({ covered, bounds }: Result): string {
  if (bounds.topology !== undefined) return `on ${counted(covered.topologies, 'placement')} of the roles`;
  if (covered.nodes === undefined) return 'on no size in full';
  // From 13 nodes on, the count has more digits than a number holds.
  if (!Number.isSafeInteger(covered.topologies))
    return `on all topologies up to ${covered.nodes} nodes, about ${covered.topologies.toPrecision(3)}`;
  return `on all ${counted(covered.topologies, 'topology', 'topologies')} up to ${covered.nodes} nodes`;
}

function fuzzSummary({ counterexample, reason }: Result, { runs, found }: FuzzRecord): string {
  if (!counterexample || !found) return reason ?? '';
  return `${sizeText(counterexample)}; found in run ${digits(runs)}, on ${counted(found.nodes, 'node')} in ${counted(found.steps, 'step')}`;
}

function summary(result: Result): string {
  const { verdict, counterexample, reason, states } = result;
  if (result.fuzz) return fuzzSummary(result, result.fuzz);
  if (counterexample) return sizeText(counterexample);
  if (verdict === 'holds') return `${coveredText(result)} (${counted(states, 'state')})`;
  if (verdict !== 'inconclusive') return reason ?? '';
  const cleared =
    result.covered.topologies > 0 ? `no violation ${coveredText(result)}` : 'no network was searched in full';
  return `${reason}; ${cleared} (${counted(states, 'state')})`;
}

function heading(result: Result): string[] {
  const networks = result.fuzz ? 'random networks of' : 'every network up to';
  const { protocol, attacker, bounds, parameters, assumptions } = result;
  const against =
    attacker === 'none'
      ? 'with no attacker'
      : `against ${attacker}${bounds.attackers > 1 ? ` (${bounds.attackers} nodes)` : ''}`;
  const settings = Object.entries(parameters).map(([name, value]) => `${name}=${value}`);
  return [
    `${protocol} ${against}, on ${bounds.topology ?? `${networks} ${bounds.nodes} nodes`}`,
    `  Bounds: ${boundsText(result)}.`,
    ...indented(settings.length > 0 ? wrapped(['Parameters:', ...settings], '') : []),
    ...assumptions.map((assumption) => `  Assumes: ${assumption}`),
  ];
}

function eachLines({ results, topologies = [] }: Report): string[] {
  const ids = results.map(({ property }) => property);
  const counts = (results.find(({ sizes }) => sizes)?.sizes ?? []).map(({ nodes, topologies }, i) => [
    ...[nodes, topologies].map(digits),
    ...results.map(({ sizes }) => (sizes ? digits(sizes[i]!.violating) : '-')),
  ]);
  return [
    ...columns([['topology', ...ids], ...topologies.map(({ links, verdicts }) => [links, ...verdicts])]),
    '',
    'Violating topologies:',
    ...columns([['nodes', 'topologies', ...ids], ...counts], [...Array(ids.length + 2).keys()]),
  ];
}

function traceBlock(result: Result, earlier: readonly Result[]): string[] {
  const { counterexample, property, failsWithSilentAttacker } = result;
  if (!counterexample) return [];
  const { links, steps, reason } = counterexample;
  const twin = earlier.find(({ counterexample: other }) => other && same([other.links, other.steps], [links, steps]));
  const [title, ...body] = (
    twin
      ? `The run that violates ${twin.property} violates ${property} too.\n  ${reason}`
      : counterexampleText(counterexample)
  ).split('\n');
  const aside = failsWithSilentAttacker
    ? ['  The attacker is not to blame: this network fails with a silent one too.']
    : [];
  return ['', title!, ...aside, ...body];
}

function readingLines(results: readonly Result[]): string[] {
  const lines = results.flatMap((result) =>
    result.readings ? wrapped(`${result.property}: ${readingsText(result)}`.split(' '), '') : [],
  );
  return lines.length > 0 ? ['', 'Under other readings of the source, one at a time:', ...indented(lines)] : [];
}

/** The report of one protocol and attacker. */
export function reportText(report: Report): string {
  const { results, notes, topologies } = report;
  const neverTaken = results.find(({ neverTaken }) => neverTaken?.length)?.neverTaken;
  return [
    ...(results[0] ? heading(results[0]) : []),
    ...indented(notes),
    ...results.flatMap((result, i) => traceBlock(result, results.slice(0, i))),
    ...(topologies ? ['', ...eachLines(report)] : []),
    ...(neverTaken
      ? [
          '',
          'Transitions that no run took, and that this check says nothing about:',
          ...indented(wrapped(neverTaken, ';')),
        ]
      : []),
    '',
    ...columns(results.map((result) => [result.property, result.verdict, summary(result)])),
    ...readingLines(results),
  ].join('\n');
}
