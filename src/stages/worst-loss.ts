// How many packets the attacker can take at worst: ever more are sent, until the answer stops growing.
import { type Job, withBounds } from '../job/job.js';
import type { Report, Result, WorstLoss } from '../verdict/result.js';

/** The answer has stopped growing once this many further packets do not change it. */
const PATIENCE = 4;
const MAX_LOST = 8;

/** The job has one property, which fails where a flow loses more than `tolerate`. Only `isLast` can give its proof. */
export async function worstLoss(job: Job, ask: (job: Job, isLast: boolean) => Promise<Report>): Promise<Report> {
  let worst: WorstLoss = { lost: 0, packets: 0 };
  for (let more = 1; ; more++) {
    const packets = worst.packets + more;
    const report = await ask(withBounds(job, { tolerate: worst.lost, packets }), more === PATIENCE);
    const [result] = report.results as [Result];
    const { verdict, command } = result;
    if (verdict === 'violated') {
      worst = { lost: worst.lost + 1, packets, command };
      more = 0;
    }
    const isOpen = verdict === 'violated' ? worst.lost < MAX_LOST : verdict !== 'inconclusive' && more < PATIENCE;
    if (!isOpen) return { ...report, results: [{ ...result, worstLoss: worst }] };
  }
}
