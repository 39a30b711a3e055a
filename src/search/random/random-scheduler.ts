// Makes the choices of one run by chance. Each run draws its own rates, so that some are calm and some are wild.

import { BROADCAST } from '../../network/delivery.js';
import { isOptional, kindOf, LINK_CHANGE, stepOf, TRANSMIT } from '../../network/steps.js';
import { Random } from '../../support/random.js';
import type { Link } from '../../topology/graph.js';
import type { FixedNetwork } from '../fixed-network.js';
import { type Order, orderOf } from './order.js';
import type { Schedule } from './schedule.js';
import type { RunSoFar, Scheduler } from './walk.js';

/** The chance that a run goes on from a final state, if a move lets it. */
const ENCORE = 0.75;

/** From a move at almost every step to one or two in a run. */
const MOVE_RATES = [0.05, 0.1, 0.2, 0.4];

export class RandomScheduler implements Scheduler {
  readonly #random: Random;
  readonly #order: Order;
  readonly #rates: Readonly<Record<'move' | 'loss' | 'change', number>>;

  constructor(
    private readonly network: FixedNetwork,
    names: readonly string[],
    schedule: Schedule,
  ) {
    const random = new Random(schedule.seed);
    this.#random = random;
    this.#rates = {
      move: random.pick([1 / network.size, 3 / network.size, ...MOVE_RATES]),
      loss: random.pick([0.03, 0.1, 0.3]),
      change: random.pick([0.03, 0.1, 0.3]),
    };
    this.#order = orderOf(schedule, network, names, random);
  }

  next({ sent, isCircling }: RunSoFar, steps: readonly number[], count: number): number | undefined {
    const random = this.#random;
    let due = 0;
    while (due < count && !isOptional(steps[due]!)) due++;
    let moves = 0;
    while (due + moves < count && kindOf(steps[due + moves]!) !== LINK_CHANGE) moves++;

    if (moves > 0 && random.real() < (due === 0 ? ENCORE : this.#rates.move)) return steps[due + random.below(moves)];
    const change = due + moves < count ? this.#linkChange(sent, kindOf(steps[0]!) !== TRANSMIT) : undefined;
    if (change !== undefined || due === 0) return change;
    // A cycle counts against a property only if it starves nothing.
    return isCircling ? steps[random.below(due)] : this.#order(steps, due);
  }

  choose(count: number, about: string): number {
    if (about === 'idle-loss') return 0;
    return about === 'loss' ? Number(this.#random.real() < this.#scaled(this.#rates.loss)) : this.#random.below(count);
  }

  /** A flood has a broadcast for each node, and would use up the budget before the first reply. */
  #scaled(rate: number): number {
    return this.network.transmitted?.to === BROADCAST ? rate / this.network.size : rate;
  }

  #linkChange(sent: RunSoFar['sent'], isLull: boolean): number | undefined {
    const { size, links } = this.network;
    const random = this.#random;
    // To break a link that no unicast has taken seldom changes anything.
    const used = sent.filter(({ to }) => to >= 0 && to < size).map(({ sender, to }): Link => [sender, to]);
    if (random.real() >= (isLull && used.length > 0 ? 0.4 : this.#scaled(this.#rates.change))) return undefined;
    const [a, b] = used.length > 0 && random.real() < 0.8 ? random.pick(used) : [random.below(size)];
    const neighbour = (node: number): number => random.pick(links.candidates(node)) ?? node;
    const near = b ?? neighbour(a);
    const other = random.pick([near, near, near, neighbour(near), random.below(size)]);
    return other === a ? undefined : stepOf(LINK_CHANGE, Math.min(a, other), Math.max(a, other));
  }
}
