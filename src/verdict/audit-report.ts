// What `audit` reports. Scripts depend on these names.
import type { Counterexample } from '../counterexample/format.js';
import type { ParameterValues } from '../model/parameters.js';
import type { Verdict } from '../search/search-result.js';
import { improvisedIn, type Result } from './result.js';

export const AUDIT_VERSION = 1;

/** Worst first. */
export const FINDING_KINDS = ['attack', 'side-effect', 'inherited', 'unavoidable'] as const;

export interface Finding {
  readonly kind: (typeof FINDING_KINDS)[number];
  readonly property: string;
  readonly attacker: string;
  /** What is done, and what comes of it. */
  readonly summary: string;
  /** The other properties that the same cause violates. */
  readonly also: readonly string[];
  readonly needs: { readonly attacker: readonly string[]; readonly network: readonly string[] };
  /** Shows it again. */
  readonly command: string;
  readonly counterexample: Counterexample;
  /** For each implementation, the verdict on the finding's own network. Absent if the protocol has only one. */
  readonly implementations?: Readonly<Record<string, Verdict>>;
}

/** How the first proofs of an audit fare under another implementation. */
export interface ImplementationProofs {
  readonly implementation: string;
  readonly held: number;
  readonly broken: readonly Result[];
}

/** The scripts that violate a property of the base on up to `nodes` nodes, and not of the defence. */
export interface Gain {
  readonly property: string;
  readonly attackers: readonly string[];
  readonly nodes: number;
}

export interface Cost {
  readonly protocol: string;
  readonly attacker: string;
  readonly deliveryRatio: number | null;
  readonly meanDelayMs: number | null;
  readonly routingBytes: number;
}

export interface AuditReport {
  readonly version: typeof AUDIT_VERSION;
  readonly protocol: string;
  /** The protocol without a defence that it is compared with. */
  readonly base: string;
  /** The parameters that were set. */
  readonly set: ParameterValues;
  readonly seed: number;
  readonly seconds: number;
  readonly interrupted: boolean;
  /** It was not interrupted, and finished the searches that every audit opens with. */
  readonly complete: boolean;
  readonly searches: number;
  readonly randomRuns: number;
  readonly firstFindingSeconds?: number;
  readonly findings: readonly Finding[];
  /** The widest proofs. */
  readonly held: readonly Result[];
  readonly gains: readonly Gain[];
  readonly implementations?: readonly ImplementationProofs[];
  readonly cost: readonly Cost[];
  /** The defence's own rules that no run reached. */
  readonly untested: readonly string[];
  readonly assumptions: readonly string[];
  /** Searches that could not be made, and why. */
  readonly notes: readonly string[];
}

export const isDefenceAtFault = ({ kind }: Pick<Finding, 'kind'>): boolean =>
  kind === 'attack' || kind === 'side-effect';

export type Gap = 'no-proof' | 'cut-short' | 'improvised' | 'untested';

/** The gravest reason why an audit that found no fault is no clean bill. */
export function gapOf({ held, complete, interrupted, untested, notes }: AuditReport): Gap | undefined {
  if (held.length === 0) return 'no-proof';
  // A stored audit may not say whether it is complete.
  if (interrupted || complete === false) return 'cut-short';
  if (held.some(improvisedIn)) return 'improvised';
  return untested.length + notes.length > 0 ? 'untested' : undefined;
}

/** The simulation behind `cost`. */
export const COST_SETTING = { nodes: 20, area: [700, 700], flows: 5, duration: 20 } as const;
