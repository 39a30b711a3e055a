// What `check`, `fuzz`, `matrix` and `merge` report. Scripts depend on these names.
import type { Counterexample } from '../counterexample/format.js';
import type { ParameterValues } from '../model/parameters.js';
import type { Bounds, Preload } from '../network/scenario.js';
import type { Verdict } from '../search/search-result.js';

export const REPORT_VERSION = 1;
export const SHARD_VERSION = 1;
export const CHECKPOINT_VERSION = 1;

export interface SizeCount {
  readonly nodes: number;
  readonly topologies: number;
  readonly violating: number;
}

export interface Size {
  readonly nodes: number;
  readonly links: number;
  readonly steps: number;
}

/** What a random search did about one property. */
export interface FuzzRecord {
  readonly seed: number;
  readonly runs: number;
  readonly runsWithBite: number;
  /** The runs that did not end, and were cut. */
  readonly runsCut: number;
  /** Some runs were non-vacuous, none violated, no interruption ended the search, and no run was cut that could still have failed. */
  readonly passed: boolean;
  /** The violation as the last of the runs found it, and as it stood before the exhaustive pass. */
  readonly found?: Size;
  readonly shrunk?: Size;
}

/** How a result turns out when some of the protocol's parameters have other values. */
export interface ReadingResult {
  readonly set: ParameterValues;
  /** For a proof, within the same bounds. For an attack, on its network. */
  readonly verdict: Verdict;
  /** For an attack that still works: whether it takes the same steps. */
  readonly sameSteps?: boolean;
}

/** Something that a reader of a proof should know. It changes no verdict. */
export interface Caveat {
  /**
   * - `improvised`: the script left out fields or frames of the defence's own, and wins once it may use them.
   * - `unfilled`: the same, but a short search found no attack.
   * - `fragile`: the proof falls under a slightly wider bound.
   * - `untested`: some of the defence's own rules never ran.
   */
  readonly kind: 'improvised' | 'unfilled' | 'fragile' | 'untested';
  readonly message: string;
  readonly command?: string;
  readonly counterexample?: Counterexample;
}

/** The caveat by which a proof falls to its own attacker, once that fills in the protocol's fields. */
export function improvisedIn<C extends { readonly kind: string }>(result: {
  readonly caveats?: readonly C[];
}): C | undefined {
  return result.caveats?.find(({ kind }) => kind === 'improvised');
}

/** The most that a flow was seen to lose. If the result holds, its packets lose no more than that. */
export interface WorstLoss {
  readonly lost: number;
  /** Of how many. */
  readonly packets: number;
  /** Shows that loss. */
  readonly command?: string;
}

/** What `prove` has tried: any loss, mobility, timing and number of forged frames. The other bounds do not limit it. */
export interface ProofScope {
  /** Absent for any number. */
  readonly nodes?: number;
  /** With `holds`: a run is covered as long as each of these clauses is true. */
  readonly caps: readonly string[];
}

/** A proof against the same attacker under stricter parameters. */
export interface NarrowerProof {
  readonly set: ParameterValues;
  readonly nodes: number;
  readonly command: string;
}

export interface Result {
  readonly protocol: string;
  readonly attacker: string;
  readonly property: string;
  readonly verdict: Verdict;
  /** Whether the whole bounded space was searched. */
  readonly complete: boolean;
  readonly states: number;
  /** Asks the same question again, from the same folder. */
  readonly command?: string;
  /** The protocol's parameters, and with `attacker.` before them, the attacker's. */
  readonly parameters: ParameterValues;
  /** The names of those that are not at their defaults. */
  readonly changed?: readonly string[];
  readonly bounds: Bounds & {
    /** Every topology up to this size, or else the given one. */
    readonly nodes?: number;
    readonly topology?: string;
    readonly attackers: number;
    /** How many nodes play each honest role of the protocol. */
    readonly roles?: Readonly<Record<string, number>>;
    readonly flows: readonly (readonly [source: string, dest: string])[];
    readonly routes?: readonly Preload<string>[];
  };
  readonly assumptions: readonly string[];
  /** Those of the assumptions that limit the attacker, and so bear on a proof but not on an attack. */
  readonly attackerLimits?: readonly string[];
  /** What was searched in full: each size up to `nodes`, and that many topologies or placements of the roles. */
  readonly covered: { readonly nodes?: number; readonly topologies: number };
  /** Why it is `inconclusive`, `vacuous` or `not-applicable`. */
  readonly reason?: string;
  /** Of a search that a limit has stopped: what made it large and how to narrow it, and the widest proofs that it has left. */
  readonly advice?: string;
  readonly narrowerProofs?: readonly NarrowerProof[];
  /** With `holds` or `vacuous`: the protocol's transitions that no run took. */
  readonly neverTaken?: readonly string[];
  /** Likewise, the defence's own transitions and overrides that never ran. */
  readonly untested?: readonly string[];
  readonly caveats?: readonly Caveat[];
  readonly sizes?: readonly SizeCount[];
  /** From a random search, whose `states` are its steps and whose `bounds.nodes` is the exact size. */
  readonly fuzz?: FuzzRecord;
  /** From `prove`, whose `states` are those of single nodes. An attack has the bounds of the search that found it. */
  readonly proof?: ProofScope;
  readonly counterexample?: Counterexample;
  /** Whether the counterexample's network fails even if the attacker says nothing. Absent if that is not known. */
  readonly failsWithSilentAttacker?: boolean;
  /** With the option `readings`, for a proof or an attack. */
  readonly readings?: readonly ReadingResult[];
  /** With the option `worstLoss`. */
  readonly worstLoss?: WorstLoss;
}

/** What `merge` needs to know of one shard. */
export interface ShardRecord {
  readonly version: typeof SHARD_VERSION;
  /** From 1. */
  readonly index: number;
  readonly count: number;
  readonly fingerprint: string;
  /** Why it was cut short, if it was. */
  readonly stopped?: string;
  /** Its share of each size that it has finished. */
  readonly parts: readonly { readonly nodes: number; readonly paths: readonly string[] }[];
  /** For each of the defence's own rules, the flags that are likely to make it run. */
  readonly hints?: Readonly<Record<string, string>>;
  /** The results as they would be if that share were all there is. */
  readonly results: readonly (Pick<
    Result,
    'verdict' | 'complete' | 'covered' | 'reason' | 'neverTaken' | 'untested'
  > & {
    readonly minimality?: Counterexample['minimality'];
  })[];
}

export interface Report {
  readonly version: typeof REPORT_VERSION;
  /** The worst verdict of the results. */
  readonly verdict: Verdict;
  readonly results: readonly Result[];
  readonly notes: readonly string[];
  readonly shard?: ShardRecord;
  /** From `merge`: the shards that are missing or cut short. */
  readonly rerun?: readonly number[];
  /** With `each`: every topology, and its verdicts in the order of the results. */
  readonly topologies?: readonly { readonly links: string; readonly verdicts: readonly Verdict[] }[];
}

const WORST_FIRST: readonly Verdict[] = ['violated', 'inconclusive', 'vacuous', 'holds'];

export function reportOf(results: readonly Result[], notes: readonly string[] = []): Report {
  const verdict = WORST_FIRST.find((worst) => results.some((result) => result.verdict === worst)) ?? 'not-applicable';
  return { version: REPORT_VERSION, verdict, results, notes };
}
