// A proof that falls under a slightly wider bound is true, and misleads. So each gets a brief look under those.

import { type Job, onFittingGrid } from '../job/job.js';
import { ModelError } from '../model/model-error.js';
import type { Property } from '../model/property.js';
import { NodeStates } from '../network/node-states.js';
import { hasForger, type Scenario } from '../network/scenario.js';
import { counted } from '../report/words.js';
import type { Budget } from '../search/budget.js';
import { unlessStopped } from '../support/errors.js';
import { remembered } from '../support/maps.js';
import { checkCommand } from '../verdict/command-line.js';
import type { Caveat, Result } from '../verdict/result.js';
import { explore } from '../verify/verify.js';
import { countersOf } from './counters.js';
import { propertiesWhere, resultFor, type Stage, withCaveats, withResults } from './stage.js';
import { FAR_BOUNDS, pastThreshold } from './thresholds.js';
import { busier, longer, type Widening, wideningsOf, withMorePackets } from './widenings.js';

/** For each look. It is work, so a caveat is the same on any machine. */
const LOOK = { work: 12_000 };
/** Few attackers use it up: one with no choices makes few states, however long the flow. */
const LONG_FLOW_WORK = 5 * LOOK.work;
const MAX_MORE_PACKETS = 10;
const NODES = 4;
/** On a larger network that much work would not get far. */
const MAX_GIVEN_NODES = 6;

/** The question that was asked has its verdict, whatever a wider one does to the model. */
const unlessBroken = <V>(work: Promise<V>): Promise<V | undefined> =>
  unlessStopped(work).catch((error) => (error instanceof ModelError ? undefined : Promise.reject(error)));

function caveatOf({ text, job }: Widening, result: Result): Caveat {
  const counterexample = result.counterexample!;
  const message = `With ${text}, ${result.property} is violated on ${counted(counterexample.nodes.length, 'node')}.`;
  return { kind: 'fragile', message, command: checkCommand(job, result, counterexample), counterexample };
}

class Looks {
  readonly fallen = new Map<string, Caveat>();
  readonly #caches = new Map<string, NodeStates>();

  constructor(private readonly budget: Budget) {}

  /** How many values the counters have had, in all looks so far. */
  get counterValues(): number {
    return new Set([...this.#caches.values()].flatMap((states) => states.all.flatMap((_, i) => countersOf(states, i))))
      .size;
  }

  /** What the nodes do is learnt once for all bounds. */
  readonly #cacheFor = (scenario: Scenario): NodeStates => {
    const make = (): NodeStates => new NodeStates(scenario, 'trusting');
    return Object.assign(remembered(this.#caches, `${scenario.flows} ${scenario.grid}`, make), { scenario });
  };

  /** Returns the work that it took. */
  async look(widening: Widening, among: readonly Property[], work: number): Promise<number> {
    const properties = among.filter(({ id }) => !this.fallen.has(id));
    if (properties.length === 0 || this.budget.isOver) return work;
    const explored = await unlessBroken(
      explore({ ...widening.job, properties }, this.budget.within({ work }), {}, this.#cacheFor),
    );
    if (!explored) return work;
    const { attacks } = explored;
    const broken = properties.filter(({ id }) => attacks.some(({ property }) => property === id));
    for (const part of widening.parts ?? []) await this.look(part, broken, work);
    for (const attack of attacks)
      if (!this.fallen.has(attack.property)) this.fallen.set(attack.property, caveatOf(widening, attack));
    return explored.work;
  }

  /** Adds packets while a counter takes new values, since its threshold may lie just beyond. */
  async sendMore(job: Job, among: readonly Property[]): Promise<void> {
    let [left, known] = [LOOK.work, 0];
    for (let more = 2; more <= MAX_MORE_PACKETS && left > 0 && this.counterValues > known; more++) {
      known = this.counterValues;
      left -= await this.look(withMorePackets(job, more), among, left);
    }
  }

  /** Only for the properties that can fail in the midst of a run. */
  async loseMore(job: Job, among: readonly Property[]): Promise<void> {
    for (const bounds of FAR_BOUNDS) {
      const properties = among.filter(({ id, atEnd }) => !this.fallen.has(id) && !atEnd);
      if (properties.length === 0) return;
      const search = (fitted: Job) => pastThreshold(fitted, bounds, this.#cacheFor, this.budget.within(LOOK));
      const found = await unlessBroken(onFittingGrid({ ...job, properties }, search));
      if (found) this.fallen.set(found.attack.property, caveatOf(found.widening, found.attack));
    }
  }
}

export const widerBounds: Stage = async (asked, budget, report) => {
  const { scenario, given, roles } = asked;
  // Each state of a forger is far more work.
  if (hasForger(scenario) || (given?.nodes ?? 0) > MAX_GIVEN_NODES) return report;
  const plain = { ...asked, engine: 'lazy', each: false, keepGoing: false } as const;
  const job = { ...plain, nodes: given?.nodes ?? Math.min(asked.nodes, Math.max(NODES, roles.length + 1)) };
  const proved = propertiesWhere(asked, report, ({ verdict }) => verdict === 'holds');
  const looks = new Looks(budget);
  for (const widening of longer(job)) await looks.look(widening, proved, LONG_FLOW_WORK);
  for (const widening of wideningsOf(job)) await looks.look(widening, proved, LOOK.work);
  await looks.sendMore(job, proved);
  for (const widening of busier(job)) await looks.look(widening, proved, LOOK.work);
  if (looks.counterValues > 0) await looks.loseMore(job, proved);
  const results = [...looks.fallen].map(([id, caveat]) => withCaveats(resultFor(report, { id }), [caveat]));
  return withResults(report, results);
};
