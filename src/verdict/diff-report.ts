// What `diff` reports. Scripts depend on these names.
import type { Counterexample } from '../counterexample/format.js';
import type { Cause } from './cause.js';

export const DIFF_VERSION = 1;

export type Side = 'old' | 'new';
export const otherSide = (side: Side): Side => (side === 'old' ? 'new' : 'old');

export interface Change {
  readonly summary: string;
  /** The guard or action at which the two part. Null if no named one is at fault. */
  readonly rule: string | null;
  /** On the new version. The two differ at its last step. */
  readonly run: Counterexample;
  /** The same steps on the old version. */
  readonly oldRun: Counterexample;
}

/** A violation that one version has, on a network and within bounds where the other has none. */
export interface Harm {
  readonly property: string;
  readonly summary: string;
  readonly cause: Cause;
  readonly counterexample: Counterexample;
  /** The other version: the same steps as far as they fit, and then to its end. */
  readonly otherRun: Counterexample;
}

export interface DiffReport {
  readonly version: typeof DIFF_VERSION;
  /** As they were named, with their own settings. */
  readonly old: string;
  readonly new: string;
  readonly seed: number;
  readonly seconds: number;
  readonly searches: number;
  readonly randomRuns: number;
  readonly firstChangeSeconds?: number;
  /** It was not interrupted, made its first searches, and has left nothing `undecided`. */
  readonly complete: boolean;
  readonly changes: readonly Change[];
  /** Of the new version, and of the old. The smallest first. */
  readonly opened: readonly Harm[];
  readonly closed: readonly Harm[];
  /** Violations of the new version, for which a search of the old one did not end. */
  readonly undecided: readonly Harm[];
}

/** Whether a test may pass. Absent if the search shows neither. */
export function isAcceptable(
  { opened, closed, changes, complete }: DiffReport,
  expectsSame: boolean,
): boolean | undefined {
  if (opened.length > 0 || (expectsSame && changes.length + closed.length > 0)) return false;
  return complete || undefined;
}
