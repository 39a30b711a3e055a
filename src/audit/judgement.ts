// The verdicts on the claims and the levels, from the violations and proofs so far.
import {
  type ClaimVerdict,
  type Gain,
  type ImplementationProofs,
  isDefenceAtFault,
  type Level,
  type Proof,
} from '../verdict/audit-report.js';
import { LEVELS, type LevelId } from '../verdict/cause.js';
import { improvisedIn, type Result } from '../verdict/result.js';
import type { Claimed } from './claims.js';
import type { Group, Violation } from './findings.js';
import { ABOVE_ONE_LIE, type Row } from './questions.js';

export interface Evidence {
  /** For each row that proves, its latest result for each property. */
  readonly results: ReadonlyMap<Row, readonly Result[]>;
  readonly unasked: readonly Row[];
  readonly violations: readonly Violation[];
  readonly groups: readonly Group[];
  /** The ids of the properties that the levels are judged by. */
  readonly judged: readonly string[];
}

const resultsOf = ({ results }: Evidence, isIt: (row: Row) => boolean): readonly Result[] =>
  [...results].find(([row]) => isIt(row))?.[1] ?? [];

const isProof = (result: Result): boolean => result.verdict === 'holds' && !improvisedIn(result);

/** The command asks for all that was proved, on the size on which all of it was. */
function proofOf(proofs: readonly Result[]): Proof {
  if (proofs.length === 0) return {};
  const least = proofs.reduce((a, b) => (b.bounds.nodes! < a.bounds.nodes! ? b : a));
  return {
    nodes: least.bounds.nodes,
    proved: proofs.map(({ property }) => property),
    packets: Math.min(...proofs.map(({ bounds }) => bounds.packets)),
    command: least.command,
  };
}

/** No verdict is `holds` until each search that might break it has been made. */
const isWaiting = ({ unasked }: Evidence, isIts: (row: Row) => boolean): boolean =>
  unasked.some((row) => row.isCore && !row.isOfBase && isIts(row));

const numberOf = ({ groups }: Evidence, test: (violation: Violation) => boolean): number | undefined =>
  groups.findIndex(({ leader, also }) => [leader, ...also].some(test)) + 1 || undefined;

export function claimVerdicts(claims: readonly Claimed[], evidence: Evidence): ClaimVerdict[] {
  return claims.map(({ says, attacker = 'classic', set, ids }, i) => {
    const asked = { says, attacker, set, properties: ids };
    const finding = evidence.groups.findIndex(({ leader }) => leader.refutes.includes(i)) + 1;
    if (finding > 0) return { ...asked, verdict: 'refuted', finding };
    const fragile = evidence.groups.findIndex(({ leader }) => leader.strains.includes(i)) + 1 || undefined;
    const proofs = resultsOf(evidence, ({ claims }) => claims?.includes(i) === true).filter(
      // What an improvising script can do is the business of `fragile`, or has refuted the claim.
      (result) => ids.includes(result.property) && (fragile ? result.verdict === 'holds' : isProof(result)),
    );
    const holds = proofs.length === ids.length && !isWaiting(evidence, ({ claims }) => claims?.includes(i) === true);
    return { ...asked, verdict: holds ? 'holds' : 'undecided', ...(holds && proofOf(proofs)), fragile };
  });
}

function baseVerdict(id: LevelId, evidence: Evidence): Level['base'] {
  if (ABOVE_ONE_LIE.includes(id)) return baseVerdict('one-lie', evidence) === 'violated' ? 'violated' : 'undecided';
  const results = resultsOf(evidence, ({ level, isOfBase }) => level === id && isOfBase === true);
  if (results.some(({ verdict, failsWithSilentAttacker }) => verdict === 'violated' && !failsWithSilentAttacker))
    return 'violated';
  return results.some(isProof) && results.every(({ verdict }) => verdict !== 'inconclusive') ? 'holds' : 'undecided';
}

export const beats = (violation: Violation, level: LevelId, judged: readonly string[]): boolean =>
  isDefenceAtFault(violation) && violation.cause.levels.includes(level) && judged.includes(violation.cause.property);

function levelOf(id: LevelId, evidence: Evidence): Level {
  const { violations, judged, unasked, results } = evidence;
  const beaten = judged.filter((property) => violations.some((each) => beats(each, id, [property])));
  const own = resultsOf(evidence, (row) => row.level === id && !row.isOfBase).filter(({ property }) =>
    judged.includes(property),
  );
  const isWaitingOn = isWaiting(evidence, ({ level }) => level === id);
  const proofs = isWaitingOn ? [] : own.filter((result) => isProof(result) && !beaten.includes(result.property));
  // What no protocol can keep is not held against this one.
  const isSettled = (result: Result): boolean =>
    result.verdict === 'violated'
      ? violations.some(
          ({ kind, cause }) =>
            kind === 'unavoidable' && cause.levels.includes(id) && cause.property === result.property,
        )
      : result.verdict !== 'inconclusive' && !improvisedIn(result);
  const holds = proofs.length > 0 && own.length === judged.length && own.every(isSettled);
  const verdict = beaten.length > 0 ? 'violated' : holds ? 'holds' : 'undecided';
  const excused = own.flatMap(({ verdict, property }) => (verdict === 'violated' ? property : []));
  const hasBase = [...results.keys(), ...unasked].some(({ isOfBase }) => isOfBase);
  return {
    id,
    verdict,
    base: hasBase ? baseVerdict(id, evidence) : verdict,
    ...proofOf(proofs),
    ...(verdict === 'holds' && excused.length > 0 && { excused }),
    ...(beaten.length > 0 && {
      beaten,
      finding:
        numberOf(evidence, (each) => beats(each, id, judged)) ??
        numberOf(evidence, (each) => isDefenceAtFault(each) && each.cause.levels.includes(id)),
    }),
  };
}

export const levelsOf = (evidence: Evidence): Level[] => LEVELS.map((id) => levelOf(id, evidence));

/** The proofs that the levels and claims still show. */
export function heldIn(evidence: Evidence, levels: readonly Level[], claims: readonly ClaimVerdict[]): Result[] {
  return [...evidence.results].flatMap(([row, results]) => {
    const shown = [levels.find(({ id }) => id === row.level), ...(row.claims ?? []).map((i) => claims[i])];
    return row.isOfBase ? [] : results.filter(({ property }) => shown.some((each) => each?.proved?.includes(property)));
  });
}

export function gainsIn(evidence: Evidence, levels: readonly Level[]): Gain[] {
  const { proved = [], nodes = 0 } = levels.find(({ id }) => id === 'classic')!;
  return resultsOf(evidence, ({ level, isOfBase }) => level === 'classic' && isOfBase === true)
    .filter(({ verdict, property }) => verdict === 'violated' && proved.includes(property))
    .map(({ property }) => ({ property, attackers: ['classic'], nodes }));
}

export function implementationProofs(
  names: readonly string[],
  { results }: Evidence,
  held: readonly Result[],
): ImplementationProofs[] {
  return names.map((implementation) => {
    const again = [...results]
      .flatMap(([row, own]) => (row.implementation === implementation ? own : []))
      .filter((result) =>
        held.some(({ attacker, property }) => attacker === result.attacker && property === result.property),
      );
    return {
      implementation,
      held: again.filter(isProof).length,
      broken: again.filter(({ verdict }) => verdict === 'violated'),
    };
  });
}
