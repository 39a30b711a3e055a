// The hash chain of SAODV, and of EAODV's section 3.1. Anyone can hash further, so it stops a lower hop count, but not an uncounted hop.
import { field, type Hash, hash, type Secret, same } from '../../../src/model/index.js';

/** NET_DIAMETER of RFC 3561, where the papers take the packet's time to live. */
const MAX_HOPS = 35;

export interface Chain {
  readonly maxHops: number;
  readonly topHash: Hash;
  readonly hash: Hash;
}

export const chainFields = {
  maxHops: field.number(MAX_HOPS),
  topHash: field.hash(({ maxHops }) => maxHops as number),
  hash: field.hash(({ hops }) => hops as number),
};

export function startChain(seed: Secret, hops: number): Chain {
  return { maxHops: MAX_HOPS, topHash: hash(seed, MAX_HOPS), hash: hash(seed, hops) };
}

export function provesHops(frame: Chain & { readonly hops: number }): boolean {
  return frame.hops <= frame.maxHops && same(hash(frame.hash, frame.maxHops - frame.hops), frame.topHash);
}
