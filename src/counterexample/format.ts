// The stored form of a counterexample. It says all that a reader needs, so it can be shown without its models.

import type { ParameterValues } from '../model/parameters.js';
import type { Bounds, Preload } from '../network/scenario.js';
import { commonDivisor } from '../network/time-grid.js';

export const COUNTEREXAMPLE_VERSION = 1;

export interface ModelReference {
  readonly id: string;
  /** For a user's own model. In a saved file it is relative to that file. */
  readonly file?: string;
  readonly parameters?: ParameterValues;
}

export interface RouteEntry {
  readonly dest: string;
  readonly next: string;
  readonly hops: number;
  readonly seq: number;
  readonly valid: boolean;
}

/** What a step did to a node. A field that it left alone is absent, and one that it changed is given whole. */
export interface NodeChange {
  readonly node: string;
  /** The state of each of its charts that has several. */
  readonly states?: readonly string[];
  readonly queue?: readonly string[];
  readonly timers?: readonly string[];
  readonly routes?: readonly RouteEntry[];
  /** Nodes, and links as "the link A-B". */
  readonly blacklist?: readonly string[];
  /** The defence's own variables that are not empty, each as "name = value". */
  readonly variables?: readonly string[];
  /** What it did with data, such as "delivers packet 1". */
  readonly notes?: readonly string[];
}

export interface Step {
  readonly kind: 'start' | 'send' | 'transmit' | 'timer' | 'move' | 'link-change' | 'new-round';
  readonly node?: string;
  /** The addressee of a unicast, the destination of a `send`, or the other end of a link. */
  readonly to?: string;
  /** Nodes stand in it by name, and packets, secrets, signatures and hashes as short texts. */
  readonly frame?: { readonly type: string; readonly [field: string]: unknown };
  readonly forged?: true;
  /** The sender that the frame claims, where that is false. */
  readonly as?: string;
  readonly tunnel?: true;
  readonly heardBy?: readonly string[];
  readonly overheardBy?: readonly string[];
  /** A node in range that misses the frame, and any others that do. */
  readonly missedBy?: string;
  readonly alsoMissedBy?: readonly string[];
  readonly packet?: number;
  readonly timer?: string;
  /** A periodic timer has reached the bound, and fires no more. */
  readonly isLastTick?: boolean;
  /** Whether the link is up after its change. */
  readonly up?: boolean;
  /** At the start: the first sequence number of each destination. */
  readonly numbers?: readonly { readonly node: string; readonly seq: number }[];
  /** A node starts a timer in this step, and this much time has passed since the older timers were last shown. */
  readonly waits?: readonly { readonly node: string; readonly time: number }[];
  readonly choices?: readonly { readonly node: string; readonly chose: unknown }[];
  /** For each node that did not act on the frame: what the defence's own guards said. */
  readonly refusals?: readonly { readonly node: string; readonly guards: readonly string[] }[];
  readonly changes?: readonly NodeChange[];
}

export const missersOf = ({ missedBy, alsoMissedBy = [] }: Step): string[] =>
  missedBy === undefined ? [] : [missedBy, ...alsoMissedBy];

/** A run on a network. */
export interface Trace {
  readonly nodes: readonly string[];
  readonly links: readonly (readonly [string, string])[];
  readonly flows: readonly (readonly [source: string, dest: string])[];
  readonly attackers: readonly (ModelReference & { readonly node: string })[];
  /** The nodes that play an honest role. */
  readonly roles?: readonly { readonly node: string; readonly role: string }[];
  /** How the nodes began. It is not counted as a step. */
  readonly start: Step;
  readonly steps: readonly Step[];
  /** The index of the step from which on the run repeats for ever. */
  readonly cycleStart?: number;
}

/**
 * - `minimal`: proved to have the fewest nodes, then links, then steps.
 * - `shortest`: proved to have the fewest steps on its network.
 * - `locally-minimal`: no single cut that was tried leaves a violation.
 */
export type Minimality = 'minimal' | 'shortest' | 'locally-minimal' | 'unproved';

export interface Counterexample extends Trace {
  readonly version: typeof COUNTEREXAMPLE_VERSION;
  readonly protocol: ModelReference;
  readonly property: ModelReference;
  readonly bounds: Bounds;
  readonly routes?: readonly Preload<string>[];
  readonly minimality: Minimality;
  /** One sentence on why the property fails. */
  readonly reason: string;
  /** Only on a run that was steered by hand and saved before it violated anything. */
  readonly isPlainRun?: true;
}

/** The steps of time in which a trace's waits can be told. */
export function gridOf({ start, steps }: Trace): number {
  return [start, ...steps].flatMap(({ waits = [] }) => waits.map(({ time }) => time)).reduce(commonDivisor, 0);
}
