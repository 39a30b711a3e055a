/** The largest sequence number. */
export const MAX_SEQ = 4_294_967_295;

export type SeqCompare = 'unsigned' | 'rollover';

/** Is `a` newer than `b`? 0 means unknown, and any known number is newer than that. */
export function isNewer(a: number, b: number, compare: SeqCompare): boolean {
  return compare === 'unsigned' || a === 0 || b === 0 ? a > b : ((a - b) | 0) > 0;
}

/** The sequence number after this one. Unsigned numbers stop at the largest; under rollover they go round, past the unknown 0. */
export function nextSeq(seq: number, compare: SeqCompare): number {
  if (seq < MAX_SEQ) return seq + 1;
  return compare === 'unsigned' ? MAX_SEQ : 1;
}
