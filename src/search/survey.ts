// What an engine reports about one property on some topologies. It is plain data, so that reports can be joined.
import type { Run } from '../network/fixed-network.js';
import type { Link } from '../topology/graph.js';

export type Verdict = 'holds' | 'violated' | 'vacuous' | 'inconclusive' | 'not-applicable';

/** Why a property that nothing violates still cannot be said to hold. */
export type Doubt = 'cycle' | 'starvation' | 'queue';

export interface Survey {
  /** A topology with a violation, and the way to it if that is known. */
  readonly violation?: { readonly links: readonly Link[]; readonly run?: Run };
  readonly hasBite: boolean;
  readonly doubt?: Doubt;
}

const GRAVEST_FIRST: readonly Doubt[] = ['queue', 'starvation', 'cycle'];

export const graver = (a?: Doubt, b?: Doubt): Doubt | undefined =>
  GRAVEST_FIRST.find((doubt) => doubt === a || doubt === b);

export const NOTHING_FOUND: Survey = { hasBite: false };

export function joinSurveys(a: Survey, b: Survey): Survey {
  return { violation: a.violation ?? b.violation, hasBite: a.hasBite || b.hasBite, doubt: graver(a.doubt, b.doubt) };
}

export function verdictOf({ violation, doubt, hasBite }: Survey): Verdict {
  return violation ? 'violated' : doubt ? 'inconclusive' : hasBite ? 'holds' : 'vacuous';
}

export interface SurveyOptions {
  /** Visit every state, even when each property is violated. */
  readonly keepGoing?: boolean;
  /** Wants the verdicts on each topology, which it gets with its place in the canonical order. */
  readonly each?: (index: number, links: readonly Link[], verdicts: readonly Verdict[]) => void;
}
