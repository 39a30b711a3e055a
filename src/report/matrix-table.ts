// A matrix's marks, shares and changes: what its text, its page and its JUnit file have in common.
import type { Counterexample } from '../counterexample/format.js';
import type { CellName, Change, MatrixReport } from '../verdict/baseline.js';
import { improvisedIn, type Result, type SizeCount } from '../verdict/result.js';
import { boundsText, otherBoundsLines } from './report-text.js';
import { againstAttacker } from './words.js';

type MatrixResult = MatrixReport['results'][number];

export const nameText = ({ protocol, attacker, property }: CellName): string =>
  `${protocol} ${againstAttacker(attacker)}, ${property}`;

const MARKS = { improvised: '!', unfilled: '?', fragile: '~', untested: '' } as const;

export const caveatMark = ({ caveats = [] }: Result): string => caveats.map(({ kind }) => MARKS[kind]).join('');

const CAVEAT_LEGEND = [
  [
    '!',
    "the script left out the defence's own fields or frames, and wins once it may use them (--set attacker.improvise=true)",
  ],
  ['?', "the script left out the defence's own fields or frames, and a short search with them found no attack"],
  ['~', 'the proof falls under a slightly wider bound, such as one more packet or lost frame'],
] as const;

/** The marks beside the verdicts, each with its meaning. */
export function marksIn({ results }: MatrixReport): (readonly [mark: string, meaning: string])[] {
  const caveats = CAVEAT_LEGEND.filter(([mark]) => results.some((result) => caveatMark(result).includes(mark)));
  const isExcused = results.some(({ failsWithSilentAttacker }) => failsWithSilentAttacker);
  return isExcused ? [['*', 'that network fails with a silent attacker too'], ...caveats] : caveats;
}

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
  const roles = results.flatMap(({ protocol, bounds }) =>
    Object.entries(bounds.roles ?? {}).map(
      ([role, count]) => `In ${protocol}, ${count} of the nodes ${count === 1 ? 'plays' : 'play'} ${role}.`,
    ),
  );
  return [
    `On ${first.bounds.topology ?? `${first.fuzz ? 'random networks of' : 'every network up to'} ${first.bounds.nodes} nodes`}: ${boundsText({ bounds: { ...first.bounds, roles: undefined } })}.`,
    ...otherBoundsLines(results),
    ...new Set(roles),
    ...[...assumed].map(([assumption, owners]) => `Assumed for ${[...owners].join(', ')}: ${assumption}`),
    ...notes,
  ];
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

export const attackIn = (result: Result): Counterexample | undefined =>
  result.counterexample ?? improvisedIn(result)?.counterexample;
