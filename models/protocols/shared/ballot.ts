// Steps 1 to 8 of section IV of the RISAODV paper, as a fold: only the replies that can still win are kept.
import { type Heard, type Secret, same } from '../../../src/model/index.js';

interface Candidate {
  readonly seq: number;
  readonly hops: number;
  /** The identifier, by the name that the scheme gives it. */
  readonly nonce?: Secret;
  readonly tag?: Secret;
}

const isSameSet = (a: Candidate, b: Candidate): boolean => same(a.nonce ?? a.tag, b.nonce ?? b.tag);

export interface Ballot<F extends Candidate> {
  /** By bid, then by hops. */
  readonly lowest: Heard<F>;
  /** The one with the fewest hops for each identifier. Empty once it cannot matter. */
  readonly shortest: readonly Heard<F>[];
}

interface Readings {
  readonly lowestOf: 'replies' | 'nonceGroup';
  readonly tieBreak: 'earliest' | 'latest';
}

export function vote<F extends Candidate>(
  ballot: Ballot<F> | undefined,
  reply: Heard<F>,
  readings: Readings,
): Ballot<F> {
  if (!ballot) return { lowest: reply, shortest: [reply] };
  const beats = (margin: number): boolean => margin < 0 || (margin === 0 && readings.tieBreak === 'latest');
  const { seq, hops } = reply.frame;
  const lowest = beats(seq - ballot.lowest.frame.seq || hops - ballot.lowest.frame.hops) ? reply : ballot.lowest;
  const at = ballot.shortest.findIndex(({ frame }) => isSameSet(frame, reply.frame));
  const rival = ballot.shortest[at];
  if (rival) return { lowest, shortest: ballot.shortest.with(at, beats(hops - rival.frame.hops) ? reply : rival) };
  return { lowest, shortest: readings.lowestOf === 'nonceGroup' ? [...ballot.shortest, reply] : [] };
}

export function winner<F extends Candidate>({ lowest, shortest }: Ballot<F>): Heard<F> {
  return shortest.find(({ frame }) => isSameSet(frame, lowest.frame)) ?? lowest;
}
