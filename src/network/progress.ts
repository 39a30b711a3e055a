import { Interner } from '../machine/values.js';
import { PRECISION } from './time-grid.js';

/** The part of a network's state that belongs to no node. */
export interface Progress {
  /** 0 before the nodes have started. */
  readonly round: number;
  /** For each flow, in this round. */
  readonly sent: readonly number[];
  /** The flow whose packet went in the latest step, if its next one may follow at once. */
  readonly justSent: number | undefined;
  readonly losses: number;
  /** The links that have changed, each as `pairCode` and as often as it did, in ascending order. */
  readonly changes: readonly number[];
  /** Whether data has been on the air. */
  readonly hasData: boolean;
  /** By how much the frames under way may be later than the timers show. */
  readonly slack: number;
}

export const MAX_NODES = 4096;

export function pairCode(a: number, b: number): number {
  return a < b ? a * MAX_NODES + b : b * MAX_NODES + a;
}

export function pairOf(code: number): [number, number] {
  return [Math.floor(code / MAX_NODES), code % MAX_NODES];
}

export function timesChanged(changes: readonly number[], a: number, b: number): number {
  const code = pairCode(a, b);
  let times = 0;
  for (const other of changes) if (other === code) times++;
  return times;
}

/** Something that can happen to `Progress`. */
export interface Advance {
  /** Below 8. */
  readonly code: number;
  readonly change: (before: Progress, argument: number) => Partial<Progress>;
}

const advance = (code: number, change: Advance['change']): Advance => ({ code, change });

export const DATA_SENT = advance(0, () => ({ hasData: true }));
export const LOSS = advance(1, ({ losses }) => ({ losses: losses + 1 }));
export const NEXT_ROUND = advance(2, ({ round, sent }) => ({ round: round + 1, sent: sent.map(() => 0) }));
export const SENDING_PAUSED = advance(3, () => ({ justSent: undefined }));
export const PACKET_SENT = advance(4, ({ sent }, flow) => ({ sent: sent.with(flow, sent[flow]! + 1) }));
export const SENDING = advance(5, (_, flow) => ({ justSent: flow }));
/** Of a `pairCode`. */
export const LINK_CHANGED = advance(6, ({ changes }, pair) => ({ changes: [...changes, pair].sort((a, b) => a - b) }));
/** Of a time, in parts of a unit. */
export const SLACK = advance(7, (_, parts) => ({ slack: parts / PRECISION }));

export class ProgressTable {
  readonly #interner = new Interner<Progress>();
  readonly all = this.#interner.values;
  readonly #after: Map<number, number>[] = [];

  constructor(flows: number) {
    const sent = new Array(flows).fill(0);
    this.#id({ round: 0, sent, justSent: undefined, losses: 0, changes: [], hasData: false, slack: 0 });
  }

  after(id: number, what: Advance, argument = 0): number {
    const [known, key] = [this.#after[id]!, argument * 8 + what.code];
    let next = known.get(key);
    if (next === undefined) {
      const before = this.all[id]!;
      next = this.#id({ ...before, ...what.change(before, argument) });
      known.set(key, next);
    }
    return next;
  }

  #id(progress: Progress): number {
    const id = this.#interner.id(JSON.stringify(progress), () => progress);
    this.#after[id] ??= new Map();
    return id;
  }
}
