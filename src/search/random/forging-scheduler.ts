// Repeats a prefix and leaves the rest to another scheduler, but for the forged frames: those imitate frames of the run.
import type { Transmission } from '../../network/node-states.js';
import { isAttacker } from '../../network/scenario.js';
import { actorOf, isForging, type Taken } from '../../network/steps.js';
import type { Random } from '../../support/random.js';
import type { FixedNetwork } from '../fixed-network.js';
import type { Scheduler } from './walk.js';

/** Forgeries that are drawn in search of one that changes an honest node. */
const TRIES = 12;
/** After this many moments with none, a run forges no more. */
const MAX_FAILURES = 2;
/** The chance of a forged frame right at the end of a prefix. */
const AT_ONCE = 0.6;

export class ForgingScheduler implements Scheduler {
  readonly #sent: Transmission[] = [];
  /** How often a node takes the first of its options. For an attacker that is to follow the protocol, which deep states need. */
  readonly #firstOption: number;
  #at = -1;
  #failures = 0;
  #picks: number[] = [];

  constructor(
    private readonly network: FixedNetwork,
    private readonly prefix: readonly Taken[],
    private readonly rest: Scheduler,
    private readonly random: Random,
  ) {
    this.#firstOption = random.pick([0, 0.7, 0.9]);
  }

  get among(): Scheduler['among'] {
    return this.#at < this.prefix.length ? undefined : this.rest.among;
  }

  next(row: Int32Array, steps: readonly number[], count: number, isCircling: boolean): number | undefined {
    const { network, prefix, random } = this;
    if (this.#at >= 0 && network.transmitted) this.#sent.push(network.transmitted);
    const taken = prefix[++this.#at];
    this.#picks = [...(taken?.picks ?? [])];
    if (taken) return taken.step;
    const isAtOnce = this.#at === prefix.length && this.#at > 0 && random.real() < AT_ONCE;
    const forging = isAtOnce ? random.pick(steps.slice(0, count).filter(isForging)) : undefined;
    const step = forging ?? this.rest.next(row, steps, count, isCircling);
    if (step === undefined || !isForging(step) || this.rest.among || this.#sent.length === 0) return step;
    const picks = this.#failures < MAX_FAILURES ? this.#effectiveForgery(row, step) : undefined;
    if (!picks) this.#failures++;
    this.#picks = picks ?? [];
    // The budget is better kept for a later moment.
    const others = steps.slice(0, count).filter((each) => !isForging(each));
    if (picks) return step;
    return others.length === 0 ? undefined : this.rest.next(row, others, others.length, isCircling);
  }

  choose(count: number, about: Parameters<Scheduler['choose']>[1]): number {
    if (this.#picks.length > 0) return this.#picks.shift()!;
    return about === 'node' && this.random.real() < this.#firstOption ? 0 : this.rest.choose(count, about);
  }

  #effectiveForgery(row: Int32Array, step: number): number[] | undefined {
    const { network, random } = this;
    const sent = this.#sent;
    for (let tries = 0; tries < TRIES; tries++) {
      const model = random.pick(random.real() < 0.6 ? sent.slice(-2) : sent);
      const picks = network.forging!.imitate(row, actorOf(step), model, sent, random);
      const after = network.take(row, { step, picks });
      if (
        after.some((state, node) => node < network.size && state !== row[node] && !isAttacker(network.scenario, node))
      )
        return picks;
    }
    return undefined;
  }
}
