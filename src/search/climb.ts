// Follows long runs of one topology for as long as each further packet moves a counter. It leaves out all other runs, so it
// reaches a far threshold at little cost, and proves nothing.
import type { Property } from '../model/property.js';
import { OVERFLOW } from '../network/node-states.js';
import { kindOf, SEND, type Taken } from '../network/steps.js';
import type { Budget } from './budget.js';
import type { FixedNetwork, Path } from './fixed-network.js';

interface Visit {
  readonly row: Int32Array;
  /** The losses so far, as of the latest packet. */
  readonly losses: number;
  readonly last?: { readonly from: Visit; readonly taken: Taken };
}

/** Runs with equal counters may differ in other ways, so a few of them go on. */
const RUNS_PER_READING = 2;

const stepsTo = ({ last }: Visit): Taken[] => (last ? [...stepsTo(last.from), last.taken] : []);

/** `readingOf` gives the counters of a state. Between two packets it allows one loss. */
export async function climb(
  network: FixedNetwork,
  properties: readonly Property[],
  readingOf: (row: Int32Array) => string,
  budget: Budget,
): Promise<[Property, Path] | undefined> {
  const visits: Visit[] = [{ row: network.initial(), losses: 0 }];
  const [seen, readings] = [new Set<string>(), new Map<string, number>()];
  const mayGoOn = (row: Int32Array): boolean => {
    const reading = readingOf(row);
    readings.set(reading, (readings.get(reading) ?? 0) + 1);
    return readings.get(reading)! <= RUNS_PER_READING;
  };

  for (const from of visits) {
    budget.states++;
    if (budget.isSliceOver) await budget.pause();
    if (network.flagsOf(from.row) & OVERFLOW) continue;
    for (const step of network.steps(from.row)) {
      const isSend = kindOf(step) === SEND;
      if (isSend && !mayGoOn(from.row)) continue;
      const losses = isSend ? network.progressOf(from.row).losses : from.losses;
      for (const { row, picks } of network.outcomes(from.row, step)) {
        if (network.progressOf(row).losses > losses + 1) continue;
        const visit = { row, losses, last: { from, taken: { step, picks } } };
        const violated = properties.find(
          (each) => network.monitor(each).step(row) ?? network.monitor(each).state(from.row, row),
        );
        if (violated) return [violated, { links: network.links.links, steps: stepsTo(visit) }];
        if (!seen.has(row.join())) visits.push(visit);
        seen.add(row.join());
      }
    }
  }
  return undefined;
}
