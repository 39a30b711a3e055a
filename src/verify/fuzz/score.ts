import type { Property } from '../../model/property.js';
import { MAX_QUEUE } from '../../network/node-states.js';
import type { Stopped } from '../../search/budget.js';
import type { Cut, Walk } from '../../search/random/walk.js';
import { causeOfVacuity } from '../cases.js';
import type { Result } from '../result.js';
import type { Reduced } from './shrink.js';

const CUTS: Readonly<Record<Cut, string>> = {
  cycle: 'going round a cycle',
  starvation: 'on a cycle that keeps a packet or a round from coming (declare a timer that repeats with `.every`)',
  length: 'at the limit of steps',
  queue: `when a send queue grew past ${MAX_QUEUE} frames`,
};

/** How one property has fared in the runs so far. */
export class Score {
  reduced: Reduced | undefined;
  #runs = 0;
  #runsWithBite = 0;
  #steps = 0;
  readonly #cuts = new Map<Cut, number>();

  constructor(readonly property: Property) {}

  add({ length, cut }: Walk, isNonVacuous: boolean): void {
    this.#runs++;
    this.#steps += length;
    if (isNonVacuous) this.#runsWithBite++;
    if (cut) this.#cuts.set(cut, (this.#cuts.get(cut) ?? 0) + 1);
  }

  conclusion(reached: number, seed: number, stopped: Stopped | undefined): Pick<Result, 'verdict'> & Partial<Result> {
    const [runs, runsWithBite, states] = [this.#runs, this.#runsWithBite, this.#steps];
    const runsCut = [...this.#cuts.values()].reduce((sum, count) => sum + count, 0);
    const fuzz = { seed, runs, runsWithBite, runsCut, passed: false };
    if (this.reduced) {
      const { found, shrunk, ...evidence } = this.reduced;
      return { verdict: 'violated', states, fuzz: { ...fuzz, found, shrunk }, ...evidence };
    }
    const cuts = [...this.#cuts].map(
      ([cut, count]) => `${count} did not end and ${count === 1 ? 'was' : 'were'} cut ${CUTS[cut]}`,
    );
    const ending = [...cuts, ...(stopped ? [stopped.message] : [])].map((text) => `; ${text}`).join('');
    const all = `${runs} ${runs === 1 ? 'run' : 'runs'}`;
    if (runsWithBite === 0 && (runs > 0 || !stopped)) {
      const reason =
        runs === 0
          ? "the source's part of the network does not hold every role"
          : `none of ${all} tested it: ${causeOfVacuity(this.property, reached)}${ending}`;
      return { verdict: 'vacuous', states, fuzz, reason };
    }
    // On a cycle, a property of states and steps has seen what there is to see.
    const harmless = this.property.atEnd ? 0 : (this.#cuts.get('cycle') ?? 0);
    // Time is one way to say how long to search. Any other limit leaves the job undone.
    const passed = runsWithBite > 0 && (!stopped || stopped.limit === 'time') && harmless === runsCut;
    const reason = `no violation in ${all}, ${runsWithBite} of which tested the property${ending}`;
    return { verdict: 'inconclusive', states, fuzz: { ...fuzz, passed }, reason };
  }
}
