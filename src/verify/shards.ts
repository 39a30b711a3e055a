// One shard's report, and the joining of all of them.
import type { Counterexample } from '../counterexample/format.js';
import { range } from '../network/scenario.js';
import { coversAll } from '../search/plan.js';
import { type Report, type Result, reportOf, type ShardRecord } from '../verdict/result.js';
import { untestedCaveat } from '../verdict/untested.js';

export type ShardReport = Report & { readonly shard: ShardRecord };

const isSettled = ({ verdict }: Result): boolean => verdict === 'holds' || verdict === 'vacuous';

function withMinimality(result: Result, minimality: Counterexample['minimality']): Result {
  return { ...result, counterexample: { ...result.counterexample!, minimality } };
}

/** A shard proves nothing alone, and another may hold a smaller attack. What it has seen goes into its record. */
export function asShard({ results, notes, shard }: ShardReport): ShardReport {
  const { parts } = shard;
  const own = results.map(({ verdict, complete, covered, reason, neverTaken, untested, counterexample }) => {
    return { verdict, complete, covered, reason, neverTaken, untested, minimality: counterexample?.minimality };
  });
  const alone = (result: Result): Result => {
    if (shard.count === 1 || result.verdict === 'not-applicable') return result;
    const partial = {
      ...result,
      complete: false,
      covered: { topologies: 0 },
      neverTaken: undefined,
      untested: undefined,
      caveats: result.caveats?.filter(({ kind }) => kind !== 'untested'),
    };
    if (isSettled(result))
      return {
        ...partial,
        verdict: 'inconclusive',
        reason: `this is shard ${shard.index} of ${shard.count}: merge them all`,
      };
    const { minimality, nodes = [] } = result.counterexample ?? {};
    const hasSeenSmaller = parts.every((part) => part.nodes >= nodes.length || coversAll(part.paths));
    return minimality === 'minimal' && !hasSeenSmaller ? withMinimality(partial, 'shortest') : partial;
  };
  return {
    ...reportOf(results.map(alone), notes),
    shard: { ...shard, results: own },
  };
}

/** The largest size up to which the shards together have searched everything, for the property with this index. */
function jointlyCovered(shards: readonly ShardReport[], property: number): Result['covered'] {
  const owns = shards.map(({ shard }) => ({ parts: shard.parts, covered: shard.results[property]!.covered }));
  const sizes = [...new Set(owns.flatMap(({ parts }) => parts.map(({ nodes }) => nodes)))].sort((a, b) => a - b);
  const isCovered = (size: number): boolean =>
    coversAll(
      owns.flatMap(({ parts, covered }) =>
        (covered.nodes ?? 0) >= size ? (parts.find(({ nodes }) => nodes === size)?.paths ?? []) : [],
      ),
    );
  const gap = sizes.findIndex((size) => !isCovered(size));
  const nodes = sizes[(gap < 0 ? sizes.length : gap) - 1];
  if (nodes === undefined) return { topologies: 0 };
  return owns.find(({ covered }) => covered.nodes === nodes)?.covered ?? { nodes, topologies: 0 };
}

function mergeResult(shards: readonly ShardReport[], property: number, gaps: string | undefined): Result {
  const results = shards.map(({ results }) => results[property]!);
  const owns = shards.map(({ shard }) => shard.results[property]!);
  const { reason: _reason, neverTaken: _neverTaken, untested: _untested, caveats: _caveats, ...first } = results[0]!;
  if (first.verdict === 'not-applicable') return results[0]!;
  const covered = jointlyCovered(shards, property);
  const sum = (of: (result: Result) => number | undefined): number =>
    results.reduce((total, result) => total + (of(result) ?? 0), 0);
  const sizes = first.sizes
    ?.filter(({ nodes }) => nodes <= (covered.nodes ?? 0))
    .map(({ nodes }, i) => ({
      nodes,
      topologies: sum((each) => each.sizes?.[i]?.topologies),
      violating: sum((each) => each.sizes?.[i]?.violating),
    }));
  const complete = !gaps && covered.nodes === first.bounds.nodes && owns.every((own) => own.complete);
  const joint = { complete, states: sum(({ states }) => states), covered, ...(sizes && { sizes }) };

  const sizeOf = ({ nodes, links, steps }: Counterexample): number[] => [nodes.length, links.length, steps.length];
  const [smallest] = range(shards.length)
    .filter((i) => results[i]!.counterexample)
    .map((i) => ({ i, rank: [...sizeOf(results[i]!.counterexample!), Number(owns[i]!.minimality !== 'minimal')] }))
    .sort((a, b) => a.rank.map((value, k) => value - b.rank[k]!).find(Boolean) ?? 0);
  if (smallest) {
    const result = { ...results[smallest.i]!, ...joint };
    const isProved = owns[smallest.i]!.minimality === 'minimal' && (covered.nodes ?? 0) >= smallest.rank[0]! - 1;
    return isProved ? withMinimality(result, 'minimal') : result;
  }
  const doubt = gaps ?? owns.find(({ verdict }) => verdict !== 'holds' && verdict !== 'vacuous')?.reason;
  if (doubt || !complete)
    return {
      ...first,
      ...joint,
      verdict: 'inconclusive',
      reason: doubt ?? 'the shards do not cover every topology: run them all again',
    };
  const neverTaken = (owns[0]!.neverTaken ?? []).filter((text) => owns.every((own) => own.neverTaken?.includes(text)));
  const untested = (owns[0]!.untested ?? []).filter((text) => owns.every((own) => own.untested?.includes(text)));
  const merged = { ...first, ...joint, neverTaken, ...(untested.length > 0 && { untested }) };
  const proof = results[owns.findIndex(({ verdict }) => verdict === 'holds')];
  if (!proof) return { ...merged, verdict: 'vacuous', reason: owns[0]!.reason };
  const found = proof.caveats?.filter(({ kind }) => kind !== 'untested') ?? [];
  const caveats = [...found, ...untestedCaveat(untested, shards[0]!.shard.hints)];
  return { ...merged, verdict: 'holds', ...(caveats.length > 0 && { caveats }) };
}

/** Joins shards of one question. Of two with one index, a finished one counts. */
export function mergeShards(reports: readonly ShardReport[], notes: readonly string[]): Report {
  const { count } = reports[0]!.shard;
  const shards = range(count).flatMap((i) => {
    const copies = reports.filter(({ shard }) => shard.index === i + 1);
    return copies.find(({ shard }) => !shard.stopped) ?? copies[0] ?? [];
  });
  const rerun = range(count)
    .map((i) => i + 1)
    .filter((index) => !shards.some(({ shard }) => shard.index === index && !shard.stopped));
  const names = rerun.map((index) => `${index}/${count}`).join(', ');
  const gaps =
    rerun.length > 0
      ? `${rerun.length > 1 ? `shards ${names} are` : `shard ${names} is`} missing or cut short`
      : undefined;
  const results = shards[0]!.results.map((_, property) => mergeResult(shards, property, gaps));
  const all = new Set([
    ...shards.flatMap((shard) => shard.notes),
    ...notes,
    ...(gaps ? [`Run again: ${rerun.map((index) => `--shard ${index}/${count}`).join(', ')}.`] : []),
  ]);
  return { ...reportOf(results, [...all]), ...(gaps && { rerun }) };
}
