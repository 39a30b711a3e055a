// What got worse and what got better since a saved report.
import type { Verdict } from '../search/search-result.js';
import { type Difference, differencesOf, type Question } from './question-gap.js';
import { improvisedIn, type Report, type Result, type SizeCount } from './result.js';

export type CellName = Pick<Result, 'protocol' | 'attacker' | 'property'>;

/** As much of a result as a comparison reads. */
export interface Cell extends CellName, Question {
  readonly verdict: Verdict;
  readonly covered?: { readonly nodes?: number; readonly topologies?: number };
  readonly caveats?: readonly { readonly kind: string }[];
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
  /** Among the other changes: this run does not show that the cell is no worse. */
  readonly isUndecided?: true;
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
  /** Why it is no pass, even if no cell got worse. Absent if there is no such reason. */
  readonly doubts?: readonly string[];
}

export const cellKey = ({ protocol, attacker, property }: CellName): string =>
  JSON.stringify([protocol, attacker, property]);

export function cellText({ verdict, covered, counterexample }: Cell): string {
  if (verdict === 'holds') return covered?.nodes ? `holds up to ${covered.nodes}` : 'holds';
  if (verdict === 'violated') return counterexample ? `broken on ${counterexample.nodes.length}` : 'broken';
  return verdict;
}

/** Whether it has a proof or an attack. */
export const isDecided = ({ verdict }: Pick<Cell, 'verdict'>): boolean => verdict === 'holds' || verdict === 'violated';

export const standingText = (cell: Cell): string =>
  cellText(cell) + (improvisedIn(cell) ? ', but falls to an improvised attack' : '');

type Direction = 'worse' | 'better' | 'other' | 'undecided';
type Judgement = [Direction, remark?: string] | undefined;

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

function betweenViolations(before: Cell, after: Cell): Judgement {
  const [was, is] = [before.counterexample, after.counterexample];
  // Only a proved minimum shows that no smaller network fails.
  const isLeast = (found: typeof was): boolean => (found?.minimality ?? 'minimal') === 'minimal';
  if (was && is && is.nodes.length < was.nodes.length && isLeast(was)) return ['worse'];
  const [old, now] = violating(before, after);
  if (old !== now) return [now > old ? 'worse' : 'better', `; violating topologies ${old} -> ${now}`];
  return was && is && is.nodes.length > was.nodes.length && isLeast(is) ? ['better'] : undefined;
}

/** As if both answered the same question. */
function byVerdicts(before: Cell, after: Cell): Judgement {
  if (improvisedIn(after) && !improvisedIn(before)) return [before.verdict === 'violated' ? 'other' : 'worse'];
  if (before.verdict === after.verdict) {
    // That a short search no longer finds an attack is no proof.
    if (improvisedIn(before) && !improvisedIn(after)) return ['other'];
    return after.verdict === 'violated' ? betweenViolations(before, after) : undefined;
  }
  if (before.verdict === 'holds' || after.verdict === 'violated' || after.verdict === 'inconclusive') return ['worse'];
  if (after.verdict === 'holds') return ['better'];
  return before.verdict === 'violated' ? ['undecided', ', so the attack is not shown to be gone'] : ['other'];
}

/** What the baseline's verdict covers and this one does not. */
function shortfallOf(before: Cell, after: Cell, differences: readonly Difference[]): string | undefined {
  // An attack stands on any bound that has room for it, so sizes are compared by what was found.
  const gaps = differences.filter(({ effect, name, is }) => effect === 'gap' && (name !== 'nodes' || is === undefined));
  if (gaps.length > 0) return `, which does not cover the baseline's ${gaps.map(({ name }) => name).join(', ')}`;
  if (after.verdict !== 'holds') return undefined;
  const { nodes = Number.POSITIVE_INFINITY, topologies = Number.POSITIVE_INFINITY } = after.covered ?? {};
  if (before.verdict === 'violated')
    return (before.counterexample?.nodes.length ?? 0) > nodes
      ? ", which stops short of the old attack's size"
      : undefined;
  const isSmaller =
    (before.covered?.nodes ?? 0) > nodes ||
    (before.covered?.topologies ?? 0) > topologies ||
    differences.some(({ effect }) => effect === 'gap');
  return isSmaller ? ', on fewer networks' : undefined;
}

function judge(before: Cell, after: Cell, differences: readonly Difference[]): Judgement {
  const judgement = byVerdicts(before, after);
  if (judgement?.[0] === 'worse') {
    // The summary shows the sizes already.
    const wider = differences.flatMap(({ effect, name }) => (effect === 'wider' && name !== 'nodes' ? name : []));
    return wider.length > 0 ? ['worse', `${judgement[1] ?? ''} (with wider bounds: ${wider.join(', ')})`] : judgement;
  }
  const shortfall = isDecided(before) && isDecided(after) && shortfallOf(before, after, differences);
  return shortfall ? ['undecided', shortfall] : judgement;
}

function differenceText({ protocol, attacker }: Cell, { group, name, was, is }: Difference): string {
  const shown = (value: unknown): string =>
    value === undefined ? 'unset' : typeof value === 'string' ? value : JSON.stringify(value);
  const owner = group === 'bounds' ? group : name.startsWith('attacker.') ? attacker : protocol;
  return `${owner}: ${name} was ${shown(was)}, and is ${shown(is)}`;
}

/** Cells match on protocol, attacker and property alone. */
export function compare(baseline: Baseline, results: readonly Cell[]): Comparison {
  const left = new Map(baseline.results.map((cell) => [cellKey(cell), cell]));
  const changes: Record<'worse' | 'better' | 'other', Change[]> = { worse: [], better: [], other: [] };
  const texts = new Set<string>();
  const note = (direction: Direction, before: Cell | undefined, after: Cell | undefined, remark = ''): void => {
    const { protocol, attacker, property } = (after ?? before)!;
    const summary = `${before ? standingText(before) : 'new'} -> ${after ? standingText(after) : 'vanished'}${remark}`;
    const change = { protocol, attacker, property, before: before?.verdict, after: after?.verdict, summary };
    if (direction === 'undecided') changes.other.push({ ...change, isUndecided: true });
    else changes[direction].push(change);
  };
  for (const after of results) {
    const before = left.get(cellKey(after));
    left.delete(cellKey(after));
    if (!before) {
      if (after.verdict !== 'not-applicable') note('other', undefined, after);
      continue;
    }
    const differences = differencesOf(before, after);
    const [direction, remark] = judge(before, after, differences) ?? [];
    if (direction) note(direction, before, after, remark);
    for (const difference of differences) texts.add(differenceText(after, difference));
  }
  for (const before of left.values()) note('worse', before, undefined);
  return { ...changes, differences: [...texts] };
}
