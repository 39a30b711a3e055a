// One row of a matrix: one protocol against one attacker.
import type { Job } from '../../job/job.js';
import { Budget, type Limits } from '../../search/budget.js';
import { CAVEATS, searching } from '../../stages/chains.js';
import { runStages } from '../../stages/stage.js';
import { stopOf } from '../../support/errors.js';
import { unsearched } from '../../verdict/describe.js';
import type { Report } from '../../verdict/result.js';
import { fromPortable, type PortableJob } from '../portable-job.js';

export interface PairOrder extends Limits {
  readonly caveats?: boolean;
  /** It may take the time that is left, divided by this. */
  readonly sharedBy: number;
}

export interface PairOutput extends Pick<Report, 'results' | 'notes'> {
  /** Whether more time would have got it further. */
  readonly isCutShort?: boolean;
}

export async function checkPair(
  given: Job | PortableJob,
  { caveats = true, sharedBy, ...limits }: PairOrder,
): Promise<PairOutput> {
  const job = 'scenario' in given ? given : await fromPortable(given);
  const whole = new Budget(limits);
  const stopped = whole.isOver && (await stopOf(whole.pause()));
  if (stopped) return { results: unsearched(job, 'inconclusive', stopped.message), notes: [] };
  const budget = whole.within({ seconds: whole.secondsLeft / sharedBy });
  const { results, notes } = await runStages([...searching(), ...(caveats ? CAVEATS : [])], job, budget);
  return { results, notes, isCutShort: budget.isOver && results.some(({ verdict }) => verdict === 'inconclusive') };
}
