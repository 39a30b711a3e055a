// How each property of a check stands, and the result that follows from that.

import type { Job } from '../job/job.js';
import type { Property } from '../model/property.js';
import { ATTACKER_ACTED, BOTH_HAPPENED, DATA_MOVED, MAX_QUEUE } from '../network/node-states.js';
import { type SearchResult, verdictOf } from '../search/search-result.js';
import { resultOf } from '../verdict/describe.js';
import type { Result } from '../verdict/result.js';
import type { Evidence } from './evidence.js';

export interface Case {
  readonly property: Property;
  searched: SearchResult;
  evidence?: Evidence;
  states: number;
  covered: Result['covered'];
}

const DOUBTS = {
  cycle: 'a run can go on for ever, though only by starving a step or without the failure lasting',
  starvation:
    'a run can go on for ever while a packet or a round is still to come, since those wait until no frame is queued and no timer runs. Declare a timer that repeats with `.every(name, period)`, and put a limit on retries and hops',
  queue: `a send queue grew past ${MAX_QUEUE} frames, as it does in a broadcast storm, or an attacker has set a frame circling with a count that grows for ever`,
};

/** Whether the search has seen all that there is to see of it, as far as it has come. */
export function isSearchedInFull({ searched }: Case, { each, keepGoing }: Job): boolean {
  return searched.doubt !== 'queue' && (!searched.violation || each || keepGoing);
}

/** `reached` is as in `NodeStates`. */
export function causeOfVacuity({ id, summary }: Property, reached: number): string {
  if (!(reached & DATA_MOVED)) return 'no data was sent, as when no route is found or no reply is trusted';
  if (!(reached & ATTACKER_ACTED)) return 'the attacker never acted: it forged no frame and dropped no data';
  if (!(reached & BOTH_HAPPENED)) return 'no data was sent in any run in which the attacker acted';
  return `the premise of ${id} was never true${summary ? ` (${summary})` : ''}`;
}

function whyVacuous({ covered, property }: Case, reached: number): string {
  if (covered.topologies === 0) return "the source's part of the network does not hold every role";
  return `no run tested it: ${causeOfVacuity(property, reached)}`;
}

export interface Circumstances extends Pick<Result, 'sizes' | 'advice' | 'neverTaken' | 'untested'> {
  readonly reached: number;
  /** Why the search was cut short, if it was. */
  readonly stopped?: string;
}

export function conclude(
  job: Job,
  matter: Case,
  { stopped, advice, sizes, neverTaken, untested, reached }: Circumstances,
): Result {
  const { property, searched, evidence, states, covered } = matter;
  const found = {
    complete: !stopped && isSearchedInFull(matter, job) && searched.doubt !== 'starvation',
    states,
    covered,
    sizes,
  };
  if (evidence) return resultOf(job, property, { ...found, verdict: 'violated', ...evidence });
  const unshown = searched.violation && 'a limit stopped the search for a trace of a violation that was seen';
  const doubt = unshown ?? stopped ?? (searched.doubt && DOUBTS[searched.doubt]);
  if (doubt) return resultOf(job, property, { ...found, verdict: 'inconclusive', reason: doubt, advice });
  const reason = searched.isNonVacuous ? undefined : whyVacuous(matter, reached);
  return resultOf(job, property, { ...found, verdict: verdictOf(searched), reason, neverTaken, untested });
}
