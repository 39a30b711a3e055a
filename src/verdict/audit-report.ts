// What `audit` reports. Scripts depend on these names.
import type { Counterexample, Trace } from '../counterexample/format.js';
import type { ParameterValues } from '../model/parameters.js';
import type { Verdict } from '../search/search-result.js';
import type { Cause, LevelId } from './cause.js';
import { improvisedIn, type Result } from './result.js';

export const AUDIT_VERSION = 1;

/** Worst first. */
export const FINDING_KINDS = ['attack', 'side-effect', 'inherited', 'unavoidable'] as const;

export interface Finding {
  readonly kind: (typeof FINDING_KINDS)[number];
  /** The weakest attacker of the ladder that can do it. */
  readonly level: LevelId;
  /** False if the base falls in the same way, and it refutes no claim and meets no rule of the defence. */
  readonly isAddressed: boolean;
  /** The base falls to the same attacker on the same network. */
  readonly isInBase?: boolean;
  readonly property: string;
  readonly attacker: string;
  /** What is done, and what comes of it. */
  readonly summary: string;
  /** The defence's rule that let the lie through, or did the harm. Null if none had a part. */
  readonly rule: string | null;
  readonly why: string;
  /** Our choices that it needs, each as `name=value`: another value stops it on its network. */
  readonly readings: readonly string[];
  /** The other values for which that is not known. Absent until they have been tried. */
  readonly openReadings?: readonly string[];
  /** On how many of all networks of one size it works. */
  readonly share?: { readonly nodes: number; readonly violating: number; readonly topologies: number };
  /** The other properties that the same cause violates, with the same needs. */
  readonly also: readonly string[];
  readonly needs: { readonly attacker: readonly string[]; readonly network: readonly string[] };
  /** Shows it again. */
  readonly command: string;
  readonly counterexample: Counterexample;
  /** If it is `unavoidable`: a run with no attacker in which each honest node hears and does the same. */
  readonly twin?: Trace;
  /** For each implementation, the verdict on the finding's own network. Absent if the protocol has only one. */
  readonly implementations?: Readonly<Record<string, Verdict>>;
}

/** How far a question was proved. */
export interface Proof {
  /** On every network of up to this size. */
  readonly nodes?: number;
  /** The properties for which that is so. */
  readonly proved?: readonly string[];
  /** Of each flow. */
  readonly packets?: number;
  readonly command?: string;
}

export interface ClaimVerdict extends Proof {
  readonly says: string;
  readonly verdict: 'holds' | 'refuted' | 'undecided';
  /** The number of the finding that refutes it, from 1. */
  readonly finding?: number;
  /** The number of a finding that would refute it, if its bounds were a little wider. */
  readonly fragile?: number;
  readonly attacker: string;
  /** The attacker's parameters. */
  readonly set?: ParameterValues;
  readonly properties: readonly string[];
  /** The protocol declares no claim, so this one is assumed. */
  readonly isAssumed?: boolean;
}

export const LEVEL_VERDICTS = ['holds', 'violated', 'undecided'] as const;

export interface Level extends Proof {
  readonly id: LevelId;
  readonly verdict: (typeof LEVEL_VERDICTS)[number];
  readonly base: (typeof LEVEL_VERDICTS)[number];
  /** The properties that fall, and the first finding that shows one. */
  readonly beaten?: readonly string[];
  /** Of a level that holds: the properties that no protocol could keep there. */
  readonly excused?: readonly string[];
  readonly finding?: number;
}

/** How the first proofs of an audit fare under another implementation. */
export interface ImplementationProofs {
  readonly implementation: string;
  readonly held: number;
  readonly broken: readonly Result[];
}

/** The scripts that violate a property of the base, and on up to `nodes` nodes not of the defence. */
export interface Gain {
  readonly property: string;
  readonly attackers: readonly string[];
  readonly nodes: number;
}

/** What has changed since an earlier audit, each in a sentence. */
export interface AuditComparison {
  readonly worse: readonly string[];
  readonly better: readonly string[];
}

export interface AuditReport {
  readonly version: typeof AUDIT_VERSION;
  readonly protocol: string;
  /** What the model says of itself. */
  readonly about: {
    readonly summary?: string;
    readonly source?: string;
    readonly claim?: string;
    readonly rules?: readonly string[];
  };
  /** The protocol without a defence that it is compared with. */
  readonly base: string;
  /** The parameters that were set. */
  readonly set: ParameterValues;
  readonly seed: number;
  readonly seconds: number;
  readonly interrupted: boolean;
  /** It was not interrupted, and finished the core of its searches, which every level needs. */
  readonly complete: boolean;
  readonly searches: number;
  readonly randomRuns: number;
  readonly firstFindingSeconds?: number;
  readonly claims: readonly ClaimVerdict[];
  /** Weakest first. */
  readonly levels: readonly Level[];
  /** The properties that the levels are judged by. */
  readonly judged: readonly string[];
  readonly findings: readonly Finding[];
  /** Every way to a violation that was seen, of which the findings show the simplest. A later audit compares with these. */
  readonly causes?: readonly (Cause & Pick<Finding, 'kind'>)[];
  /** The widest proofs. */
  readonly held: readonly Result[];
  /** Those of them that `prove` gave quickly for any number of nodes. */
  readonly anySize?: readonly Result[];
  readonly gains: readonly Gain[];
  readonly implementations?: readonly ImplementationProofs[];
  /** Only a stored audit has rows here, of one short simulation. */
  readonly cost: readonly object[];
  /** The defence's own rules that no run reached. */
  readonly untested: readonly string[];
  /** The questions that it did not get to. */
  readonly unasked: readonly string[];
  /** What the properties, rules and parameters that it names mean. */
  readonly terms: Readonly<Record<string, string>>;
  readonly assumptions: readonly string[];
  /** Searches that could not be made, and why. */
  readonly notes: readonly string[];
  readonly comparison?: AuditComparison;
}

export const isDefenceAtFault = ({ kind }: Pick<Finding, 'kind'>): boolean =>
  kind === 'attack' || kind === 'side-effect';

export type Gap = 'no-proof' | 'cut-short' | 'improvised' | 'claim' | 'untested';

/** The gravest reason why an audit that found no fault is no clean bill. */
export function gapOf({ held, claims, complete, untested, notes }: AuditReport): Gap | undefined {
  if (held.length === 0) return 'no-proof';
  if (!complete) return 'cut-short';
  if (held.some(improvisedIn)) return 'improvised';
  if (claims.some(({ verdict }) => verdict !== 'holds')) return 'claim';
  return untested.length + notes.length > 0 ? 'untested' : undefined;
}
