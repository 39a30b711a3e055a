// Which claims a protocol is held to, and which runs refute them.
import type { Claim } from '../model/claims.js';
import { type Configured, has } from '../model/definition.js';
import { same } from '../model/tables.js';
import { DEFAULT_BOUNDS, DEFAULT_TOLERATED } from '../network/scenario.js';
import { attackerRelays, type Cause, liesOf, type Run, WIDENED, type Widened } from '../verdict/cause.js';

/** A claim with its names resolved. */
export interface Claimed extends Claim {
  /** The ids of its properties, and of the attacker at each node. */
  readonly ids: readonly string[];
  readonly nodes: readonly string[];
  readonly attackerSummary?: string;
}

/** A defence that detects lets the first packets go, by design. */
export function assumedClaim(protocol: Configured): Claim {
  const { properties = [], concedes = [] } = protocol.definition;
  if (!has(protocol, 'blacklists') && !concedes.includes('delivery'))
    return {
      says: "It stops the papers' black hole.",
      properties: ['no-forged-route', 'no-capture', 'delivery'].filter((id) => !concedes.includes(id)),
    };
  return {
    says: "It stops the papers' black hole, after at most two lost packets.",
    properties: properties.includes('covered-recovery') ? ['covered-recovery'] : ['bounded-loss', 'recovery'],
  };
}

/** Where frames may be lost or late, any protocol may lose a packet, and that says nothing of the attacker. */
export function isLossy({ attacker, losses, linkChanges, timers }: Omit<Claim, 'says' | 'properties'>): boolean {
  return timers === 'eager' || (attacker !== 'none' && Boolean(losses || linkChanges));
}

function allows(claim: Claim, bound: Widened, run: Run): boolean {
  if (claim[bound] === undefined) return false;
  if (bound === 'flows') return claim.flows!.length > 1;
  if (bound === 'initialSeq') return Math.max(...[claim.initialSeq!].flat()) >= run.bounds.initialSeq[1];
  return claim[bound] !== DEFAULT_BOUNDS[bound] && claim[bound] >= run.bounds[bound];
}

/** `general` stands for any attacker that takes no more than its parameters allow. */
function mayForge({ set = {} }: Claim, run: Run, { deeds, conditions }: Cause): boolean {
  const lies = liesOf(run);
  const isOff = (name: string): boolean => String(set[name]) === 'false';
  const mayBe = (frame: string): boolean =>
    frame === 'reply' || !isOff(frame === 'request' ? 'requests' : 'otherFrames');
  return (
    run.attackers.every(({ node }) => lies.filter((lie) => lie.node === node).length <= Number(set.budget ?? 2)) &&
    lies.every(
      ({ tunnel, frame }) =>
        !tunnel &&
        String(set.frames ?? 'any')
          .split(',')
          .some((type) => ['any', frame!.type].includes(type)),
    ) &&
    deeds.every(({ frame }) => mayBe(frame)) &&
    !(isOff('fakeSender') && conditions.includes('false-name')) &&
    !(isOff('obeys') && attackerRelays(run))
  );
}

function isItsAttacker(claim: Claimed, run: Run, cause: Cause): boolean {
  const { attackers } = run;
  if (attackers.length === 0) return claim.nodes.length === 0 || cause.conditions.length === 0;
  if (claim.nodes[0] === 'general') return attackers.length <= claim.nodes.length && mayForge(claim, run, cause);
  const isSet = ({ parameters = {} }: Run['attackers'][number]): boolean =>
    Object.entries(claim.set ?? {}).every(([name, value]) => String(parameters[name]) === String(value));
  return (
    same(
      attackers.map(({ id }) => id),
      claim.nodes,
    ) && attackers.every(isSet)
  );
}

/** The indices of the claims that a violation refutes, and of those that it would if their open bounds were wider. */
export interface Bearing {
  readonly refutes: readonly number[];
  readonly strains: readonly number[];
}

/** It goes by the run alone, whichever search has found that. */
export function bearingOf(claims: readonly Claimed[], run: Run, cause: Cause): Bearing {
  const { tolerate, rounds } = run.bounds;
  const packets = Math.max(0, ...run.steps.map(({ packet = 0 }) => packet)) / rounds;
  const isAbout = (claim: Claimed): boolean =>
    claim.ids.includes(cause.property) &&
    (tolerate === undefined || tolerate >= (claim.tolerate ?? DEFAULT_TOLERATED)) &&
    packets <= (claim.packets ?? packets) &&
    isItsAttacker(claim, run, cause);
  const beyond = (claim: Claim): Widened[] =>
    WIDENED.filter((bound) => cause.conditions.includes(bound) && !allows(claim, bound, run));
  const those = (test: (claim: Claimed) => boolean): number[] =>
    claims.flatMap((claim, i) => (isAbout(claim) && test(claim) ? i : []));
  // A script that improvises is the same attacker, as long as it needs nothing that it has overheard, and a black hole stays one.
  const isMore = (id: string): boolean =>
    cause.deeds.some(({ verb }) => verb !== 'forge') || (id === 'classic' && !cause.levels.includes('classic'));
  const copies = run.attackers.some(({ id, parameters }) => parameters?.improvise && isMore(id));
  const isWithin = (claim: Claim): boolean =>
    beyond(claim).length === 0 && cause.implementation === undefined && (!copies || claim.attacker === 'general');
  return {
    refutes: those(isWithin),
    strains: those((claim) => !isWithin(claim) && beyond(claim).every((bound) => claim[bound] === undefined)),
  };
}
