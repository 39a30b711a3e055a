// What an engine reports about one property on some topologies. It is plain data, so that reports can be joined.

import type { Link } from '../topology/graph.js';
import type { Path } from './fixed-network.js';

export type Verdict = 'holds' | 'violated' | 'vacuous' | 'inconclusive' | 'not-applicable';

/** Why a property that nothing violates still cannot be said to hold. */
export type Doubt = 'cycle' | 'starvation' | 'queue';

export interface SearchResult {
  /** A topology with a violation, and the way to it if that is known. */
  readonly violation?: { readonly links: readonly Link[]; readonly run?: Path };
  readonly isNonVacuous: boolean;
  readonly doubt?: Doubt;
}

const GRAVEST_FIRST: readonly Doubt[] = ['queue', 'starvation', 'cycle'];

export const graver = (a?: Doubt, b?: Doubt): Doubt | undefined =>
  GRAVEST_FIRST.find((doubt) => doubt === a || doubt === b);

export const NOTHING_FOUND: SearchResult = { isNonVacuous: false };

export function joinResults(a: SearchResult, b: SearchResult): SearchResult {
  return {
    violation: a.violation ?? b.violation,
    isNonVacuous: a.isNonVacuous || b.isNonVacuous,
    doubt: graver(a.doubt, b.doubt),
  };
}

export function verdictOf({ violation, doubt, isNonVacuous }: SearchResult): Verdict {
  return violation ? 'violated' : doubt ? 'inconclusive' : isNonVacuous ? 'holds' : 'vacuous';
}

export interface SearchOptions {
  /** Visit every state, even when each property is violated. */
  readonly keepGoing?: boolean;
  /** Wants the verdicts on each topology, which it gets with its place in the canonical order. */
  readonly each?: (index: number, links: readonly Link[], verdicts: readonly Verdict[]) => void;
}
