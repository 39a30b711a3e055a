// Leaves a run to another scheduler, but for the forged frames. Most frames that are drawn blindly change nothing.
import { isAttacker } from '../../network/scenario.js';
import { actorOf, isForging } from '../../network/steps.js';
import type { Random } from '../../support/random.js';
import type { Budget } from '../budget.js';
import type { FixedNetwork } from '../fixed-network.js';
import type { RunSoFar, Scheduler } from './walk.js';

/** Forgeries that are drawn in search of one that changes an honest node. */
const TRIES = 12;
/** After this many moments with none, a run forges no more. */
const MAX_FAILURES = 2;
/** The chance of a forged frame as soon as it takes over a run that is under way. */
const AT_ONCE = 0.6;

export class ForgingScheduler implements Scheduler {
  readonly among: Scheduler['among'];
  /** How often a node takes the first of its options. For an attacker that is to follow the protocol, which deep states need. */
  readonly #firstOption: number;
  #hasTakenOver = false;
  #failures = 0;
  #picks: number[] = [];

  /** It imitates frames of the run. With `limits`, it spends those to list the frames that have an effect, and takes one. */
  constructor(
    private readonly network: FixedNetwork,
    private readonly rest: Scheduler,
    private readonly random: Random,
    readonly limits?: Budget,
  ) {
    this.#firstOption = random.pick([0, 0.7, 0.9]);
    this.among = limits && ((menu) => random.pick(menu()));
  }

  next(run: RunSoFar, steps: readonly number[], count: number): number | undefined {
    const { random, rest } = this;
    const isAtOnce = !this.#hasTakenOver && run.sent.length > 0 && random.real() < AT_ONCE;
    this.#hasTakenOver = true;
    this.#picks = [];
    const forging = isAtOnce ? random.pick(steps.slice(0, count).filter(isForging)) : undefined;
    const step = forging ?? rest.next(run, steps, count);
    if (step === undefined || !isForging(step) || this.among || run.sent.length === 0) return step;
    const picks = this.#failures < MAX_FAILURES ? this.#effectiveForgery(run, step) : undefined;
    if (picks) {
      this.#picks = picks;
      return step;
    }
    // The budget is better kept for a later moment.
    this.#failures++;
    const others = steps.slice(0, count).filter((each) => !isForging(each));
    return others.length === 0 ? undefined : rest.next(run, others, others.length);
  }

  choose(count: number, about: Parameters<Scheduler['choose']>[1]): number {
    if (this.#picks.length > 0) return this.#picks.shift()!;
    return about === 'node' && this.random.real() < this.#firstOption ? 0 : this.rest.choose(count, about);
  }

  #effectiveForgery({ row, sent }: RunSoFar, step: number): number[] | undefined {
    const { network, random } = this;
    const isChanged = (state: number, node: number): boolean =>
      node < network.size && state !== row[node] && !isAttacker(network.scenario, node);
    for (let tries = 0; tries < TRIES; tries++) {
      const model = random.pick(random.real() < 0.6 ? sent.slice(-2) : sent);
      const picks = network.forging!.imitate(row, actorOf(step), model, sent, random);
      if (network.take(row, { step, picks }).some(isChanged)) return picks;
    }
    return undefined;
  }
}
