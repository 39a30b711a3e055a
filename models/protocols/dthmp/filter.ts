// The dynamic threshold of the paper's section 4.1.1, in whole numbers: no mean is ever rounded.
import type { Heard } from '../../../src/model/index.js';

type Bid = Heard<{ readonly seq: number }>;

/** The fraction `sum / count`. */
export interface Threshold {
  readonly sum: number;
  readonly count: number;
}

export function meanOf(replies: readonly Bid[]): Threshold {
  const bids = replies.map(({ frame }) => frame.seq);
  return { sum: bids.reduce((sum, bid) => sum + bid, 0), count: bids.length };
}

export function isAbove({ frame }: Bid, { sum, count }: Threshold): boolean {
  return frame.seq * count > sum;
}
