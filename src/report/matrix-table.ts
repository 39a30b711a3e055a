// A matrix as rows of cells, and its changes as lists: what the text and the Markdown have in common.
import type { Counterexample } from '../counterexample/format.js';
import { type CellName, type Change, cellKey, cellText, type MatrixReport } from '../verdict/baseline.js';
import { doubtsOf } from '../verdict/matrix-doubts.js';
import { improvisedIn, type SizeCount } from '../verdict/result.js';
import { boundsText } from './report-text.js';
import { againstAttacker } from './words.js';

type MatrixResult = MatrixReport['results'][number];

export const nameText = ({ protocol, attacker, property }: CellName): string =>
  `${protocol} ${againstAttacker(attacker)}, ${property}`;

/** A heading, then a row for each protocol and attacker with a column for each property. */
export function grid({ results }: MatrixReport, cell: (result: MatrixResult) => string): string[][] {
  const properties = [...new Set(results.map(({ property }) => property))];
  const rows = new Map<string, string[]>();
  for (const result of results) {
    const key = cellKey({ ...result, property: '' });
    if (!rows.has(key)) rows.set(key, [result.protocol, result.attacker, ...properties.map(() => '-')]);
    if (result.verdict !== 'not-applicable') rows.get(key)![2 + properties.indexOf(result.property)] = cell(result);
  }
  return [['protocol', 'attacker', ...properties], ...rows.values()];
}

const MARKS = { improvised: '!', unfilled: '?', fragile: '~', untested: '' } as const;

export const caveatMark = ({ caveats = [] }: MatrixResult): string => caveats.map(({ kind }) => MARKS[kind]).join('');

export const CAVEAT_LEGEND = [
  [
    '!',
    "the script left out the defence's own fields or frames, and wins once it may use them (--set attacker.improvise=true)",
  ],
  ['?', "the script left out the defence's own fields or frames, and a short search with them found no attack"],
  ['~', 'the proof falls to one more packet, lost frame or link change, or to eager timers'],
] as const;

/** For each protocol, its own rules that ran in none of its proofs. */
export function untestedLines({ results }: MatrixReport): string[] {
  return [...new Set(results.map(({ protocol }) => protocol))].flatMap((protocol) => {
    const proofs = results.filter((result) => result.protocol === protocol && result.verdict === 'holds');
    const rules = proofs[0]?.untested?.filter((rule) => proofs.every(({ untested }) => untested?.includes(rule))) ?? [];
    return rules.length > 0 ? `untested in every proof of ${protocol}: ${rules.join('; ')}` : [];
  });
}

export const verdictCell = (result: MatrixResult): string =>
  cellText(result) + (result.failsWithSilentAttacker ? '*' : '') + caveatMark(result);

/** 0% and 100% stand for none and all, exactly. */
function share(sizes: readonly SizeCount[]): string {
  const sum = (field: 'violating' | 'topologies'): number => sizes.reduce((total, size) => total + size[field], 0);
  const percent = (100 * sum('violating')) / sum('topologies');
  if (percent > 0 && percent < 1) return '<1%';
  return percent > 99 && percent < 100 ? '>99%' : `${Math.round(percent)}%`;
}

export function shareCell({ protocol, sizes = [], aodvSizes = [], bounds, complete }: MatrixResult): string {
  if (sizes.length === 0 || !complete) return '?';
  const isComparable = protocol !== 'aodv' && aodvSizes.at(-1)?.nodes === (bounds.nodes ?? sizes.at(-1)!.nodes);
  return isComparable ? `${share(sizes)} (${share(aodvSizes)})` : share(sizes);
}

export const SHARES_TITLE = 'The share of topologies on which each is beaten, with that of plain aodv in brackets:';

export const hasShares = ({ results }: MatrixReport): boolean => results.some(({ sizes }) => sizes);

/** What all cells have in common. */
export function scopeLines({ results, notes }: MatrixReport, verbose = true): string[] {
  const first = results[0];
  if (!first) return [];
  const assumed = new Map<string, Set<string>>();
  for (const { protocol, attacker, verdict, assumptions, attackerLimits = [] } of results) {
    // An attack stands whatever was assumed in the defence's favour.
    if (!verbose && verdict !== 'holds') continue;
    for (const assumption of assumptions) {
      const owner = attackerLimits.includes(assumption) ? `the attacker ${attacker}` : protocol;
      assumed.set(assumption, (assumed.get(assumption) ?? new Set()).add(owner));
    }
  }
  return [
    `On ${first.bounds.topology ?? `${first.fuzz ? 'random networks of' : 'every network up to'} ${first.bounds.nodes} nodes`}: ${boundsText(first)}.`,
    ...[...assumed].map(([assumption, owners]) => `Assumed for ${[...owners].join(', ')}: ${assumption}`),
    ...notes,
  ];
}

export function legendLines({ results }: MatrixReport): string[] {
  const has = (test: (result: MatrixResult) => unknown): boolean => results.some(test);
  const reasons = results.flatMap(({ verdict, reason }) => (verdict === 'inconclusive' ? [reason] : []));
  return [
    'Sizes are in nodes, and "-" is a property that does not apply.',
    has(({ verdict }) => verdict === 'vacuous') &&
      '"vacuous": nothing failed, but no run put the property to the test against this attacker.',
    has(({ failsWithSilentAttacker }) => failsWithSilentAttacker) &&
      '"*": that network fails with a silent attacker too.',
    ...CAVEAT_LEGEND.map(([mark, meaning]) => has((result) => caveatMark(result) === mark) && `"${mark}": ${meaning}.`),
    reasons.length > 0 && `"inconclusive": ${[...new Set(reasons)].join('; ')}.`,
  ].filter((line) => line !== false);
}

/** The lists of a comparison that are not empty, each with its title. */
export function changeLists({ comparison }: MatrixReport): [string, string[]][] {
  if (!comparison) return [];
  const lines = (changes: readonly Change[]): string[] => changes.map((each) => `${nameText(each)}: ${each.summary}`);
  const lists: [string, string[]][] = [
    ['Settings that differ from the baseline', [...comparison.differences]],
    ['Other changes', lines(comparison.other.filter(({ isUndecided }) => !isUndecided))],
    ['Better', lines(comparison.better)],
    ['Undecided', lines(comparison.other.filter(({ isUndecided }) => isUndecided))],
    ['Worse', lines(comparison.worse)],
  ];
  return lists.filter(([, items]) => items.length > 0);
}

export const attackIn = (result: MatrixResult): Counterexample | undefined =>
  result.counterexample ?? improvisedIn(result)?.counterexample;

/** The cells that got worse and have a trace to show for it. */
export function newAttacks({ results, comparison }: MatrixReport): MatrixResult[] {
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

export function closingLine(report: MatrixReport): string {
  const doubts = report.comparison?.worse.length ? [] : doubtsOf(report);
  return doubts.length > 0 ? `${tally(report)} Undecided: ${doubts.join('; ')}.` : tally(report);
}
