import type { Property } from '../../model/property.js';
import { MAX_QUEUE } from '../../network/node-states.js';
import type { Cut, Walk } from '../../search/random/walk.js';
import type { Stopped } from '../../support/errors.js';
import type { Result } from '../../verdict/result.js';
import { causeOfVacuity } from '../../verify/cases.js';
import type { Reduced } from './reduce.js';

const CUTS: Readonly<Record<Cut, string>> = {
  cycle: 'going round a cycle',
  starvation: 'on a cycle that keeps a packet or a round from coming (declare a timer that repeats with `.every`)',
  length: 'at the limit of steps',
  queue: `when a send queue grew past ${MAX_QUEUE} frames`,
};

/** How one property has fared in the runs from one seed. Plain data, so that those of several threads can be joined. */
export interface Score {
  readonly seed: number;
  runs: number;
  runsWithBite: number;
  steps: number;
  readonly cuts: Partial<Record<Cut, number>>;
  reduced?: Reduced;
  /** As in `NodeStates`. */
  reached: number;
  stopped?: Pick<Stopped, 'limit' | 'message'>;
}

export const noScore = (seed: number): Score => ({ seed, runs: 0, runsWithBite: 0, steps: 0, cuts: {}, reached: 0 });

export function addRun(score: Score, { steps, cut }: Walk, isNonVacuous: boolean): void {
  score.runs++;
  score.steps += steps.length;
  score.runsWithBite += Number(isNonVacuous);
  if (cut) score.cuts[cut] = (score.cuts[cut] ?? 0) + 1;
}

const sizeOf = ({ reduced }: Score): number =>
  reduced!.counterexample.nodes.length * 1e6 + reduced!.counterexample.steps.length;

/** The one with the smallest attack, or else their sum. */
export function joinScores(scores: readonly Score[]): Score {
  const [attack] = scores.filter(({ reduced }) => reduced).sort((a, b) => sizeOf(a) - sizeOf(b));
  const sum = noScore(scores[0]!.seed);
  for (const score of scores) {
    for (const count of ['runs', 'runsWithBite', 'steps'] as const) sum[count] += score[count];
    for (const [cut, count] of Object.entries(score.cuts) as [Cut, number][])
      sum.cuts[cut] = (sum.cuts[cut] ?? 0) + count;
    sum.reached |= score.reached;
    if (score.stopped && (sum.stopped?.limit ?? 'time') === 'time') sum.stopped = score.stopped;
  }
  return attack ?? sum;
}

export function conclusionOf(property: Property, score: Score): Pick<Result, 'verdict'> & Partial<Result> {
  const { seed, runs, runsWithBite, steps: states, cuts, reduced, reached, stopped } = score;
  const runsCut = Object.values(cuts).reduce((sum, count) => sum + count, 0);
  const fuzz = { seed, runs, runsWithBite, runsCut, passed: false };
  if (reduced) {
    const { found, shrunk, ...evidence } = reduced;
    return { verdict: 'violated', states, fuzz: { ...fuzz, found, shrunk }, ...evidence };
  }
  const cutTexts = Object.entries(cuts).map(
    ([cut, count]) => `${count} did not end and ${count === 1 ? 'was' : 'were'} cut ${CUTS[cut as Cut]}`,
  );
  const ending = [...cutTexts, ...(stopped ? [stopped.message] : [])].map((text) => `; ${text}`).join('');
  const all = `${runs} ${runs === 1 ? 'run' : 'runs'}`;
  if (runsWithBite === 0 && (runs > 0 || !stopped)) {
    const reason =
      runs === 0
        ? "the source's part of the network does not hold every role"
        : `none of ${all} tested it: ${causeOfVacuity(property, reached)}${ending}`;
    return { verdict: 'vacuous', states, fuzz, reason };
  }
  // On a cycle, a property of states and steps has seen what there is to see.
  const harmless = property.atEnd ? 0 : (cuts.cycle ?? 0);
  // Time is one way to say how long to search. Any other limit leaves the job undone.
  const passed = runsWithBite > 0 && (!stopped || stopped.limit === 'time') && harmless === runsCut;
  const reason = `no violation in ${all}, ${runsWithBite} of which tested the property${ending}`;
  return { verdict: 'inconclusive', states, fuzz: { ...fuzz, passed }, reason };
}
