// What got worse and what got better since a saved report.
import type { ParameterValues } from '../model/parameters.js';
import { same } from '../model/tables.js';
import type { Verdict } from '../search/search-result.js';
import type { Report, Result, SizeCount } from './result.js';

export type CellName = Pick<Result, 'protocol' | 'attacker' | 'property'>;

/** As much of a result as a comparison reads. */
export interface Cell extends CellName {
  readonly verdict: Verdict;
  readonly parameters?: ParameterValues;
  readonly bounds?: object;
  readonly covered?: { readonly nodes?: number };
  readonly sizes?: readonly SizeCount[];
  readonly counterexample?: { readonly nodes: readonly string[]; readonly minimality?: string };
}

export interface Baseline {
  readonly results: readonly Cell[];
}

export interface Change extends CellName {
  /** Absent for a cell that is new. */
  readonly before?: Verdict;
  /** Absent for a cell that vanished. */
  readonly after?: Verdict;
  /** The change in words, such as "holds up to 5 -> broken on 4". */
  readonly summary: string;
}

export interface Comparison {
  readonly worse: readonly Change[];
  readonly better: readonly Change[];
  /** New cells, and changes that are neither. */
  readonly other: readonly Change[];
  /** The parameters and bounds that differ from the baseline's, in words. */
  readonly differences: readonly string[];
}

export interface MatrixReport extends Report {
  /** With `each`, `aodvSizes` holds the counts of plain aodv for the same attacker and property. */
  readonly results: readonly (Result & { readonly aodvSizes?: readonly SizeCount[] })[];
  readonly comparison?: Comparison;
}

export const cellKey = ({ protocol, attacker, property }: CellName): string =>
  JSON.stringify([protocol, attacker, property]);

export function cellText({ verdict, covered, counterexample }: Cell): string {
  if (verdict === 'holds') return covered?.nodes ? `holds up to ${covered.nodes}` : 'holds';
  if (verdict === 'violated') return counterexample ? `broken on ${counterexample.nodes.length}` : 'broken';
  return verdict;
}

type Direction = 'worse' | 'better' | 'other';

/** The violating topologies before and after, over the sizes that both count. */
function violating(before: Cell, after: Cell): [number, number] {
  const totals: [number, number] = [0, 0];
  for (const old of before.sizes ?? []) {
    const now = after.sizes?.find(({ nodes, topologies }) => nodes === old.nodes && topologies === old.topologies);
    totals[0] += now ? old.violating : 0;
    totals[1] += now?.violating ?? 0;
  }
  return totals;
}

function betweenViolations(before: Cell, after: Cell): [Direction, string?] | undefined {
  const [was, is] = [before.counterexample, after.counterexample];
  // Only a proved minimum shows that no smaller network fails.
  const isLeast = (found: typeof was): boolean => (found?.minimality ?? 'minimal') === 'minimal';
  if (was && is && is.nodes.length < was.nodes.length && isLeast(was)) return ['worse'];
  const [old, now] = violating(before, after);
  if (old !== now) return [now > old ? 'worse' : 'better', `; violating topologies ${old} -> ${now}`];
  return was && is && is.nodes.length > was.nodes.length && isLeast(is) ? ['better'] : undefined;
}

function directionOf(before: Cell, after: Cell): [Direction, string?] | undefined {
  if (before.verdict === after.verdict)
    return after.verdict === 'violated' ? betweenViolations(before, after) : undefined;
  if (before.verdict === 'holds' || after.verdict === 'violated' || after.verdict === 'inconclusive') return ['worse'];
  if (after.verdict !== 'holds') return ['other'];
  const isOutOfSight = (before.counterexample?.nodes.length ?? 0) > (after.covered?.nodes ?? Number.POSITIVE_INFINITY);
  return isOutOfSight ? ['other', ", which stops short of the old attack's size"] : ['better'];
}

function differencesOf(before: Cell, after: Cell): string[] {
  const shown = (value: unknown): string =>
    value === undefined ? 'unset' : typeof value === 'string' ? value : JSON.stringify(value);
  const between = (group: 'parameters' | 'bounds', owner: (name: string) => string): string[] => {
    const [old, now] = [before[group], after[group]] as (Record<string, unknown> | undefined)[];
    if (!old || !now) return [];
    return Object.keys({ ...old, ...now })
      .filter((name) => !same(old[name], now[name]))
      .map((name) => `${owner(name)}: ${name} was ${shown(old[name])}, and is ${shown(now[name])}`);
  };
  return [
    ...between('parameters', (name) => (name.startsWith('attacker.') ? after.attacker : after.protocol)),
    ...between('bounds', () => 'bounds'),
  ];
}

/** Cells match on protocol, attacker and property alone. */
export function compare(baseline: Baseline, results: readonly Cell[]): Comparison {
  const left = new Map(baseline.results.map((cell) => [cellKey(cell), cell]));
  const changes: Record<Direction, Change[]> = { worse: [], better: [], other: [] };
  const differences = new Set<string>();
  const note = (direction: Direction, before: Cell | undefined, after: Cell | undefined, remark = ''): void => {
    const { protocol, attacker, property } = (after ?? before)!;
    const summary = `${before ? cellText(before) : 'new'} -> ${after ? cellText(after) : 'vanished'}${remark}`;
    changes[direction].push({ protocol, attacker, property, before: before?.verdict, after: after?.verdict, summary });
  };
  for (const after of results) {
    const before = left.get(cellKey(after));
    left.delete(cellKey(after));
    if (!before) {
      if (after.verdict !== 'not-applicable') note('other', undefined, after);
      continue;
    }
    const [direction, remark] = directionOf(before, after) ?? [];
    if (direction) note(direction, before, after, remark);
    for (const difference of differencesOf(before, after)) differences.add(difference);
  }
  for (const before of left.values()) note('worse', before, undefined);
  return { ...changes, differences: [...differences] };
}
