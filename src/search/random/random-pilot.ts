// Makes the choices of one run by chance. Each run draws its own rates, so that some are calm and some are wild.
import type { FixedNetwork } from '../../network/fixed-network.js';
import { BROADCAST } from '../../network/node-states.js';
import { isOptional, kindOf, LINK_CHANGE, stepOf, TRANSMIT } from '../../network/steps.js';
import { Dice } from '../../support/dice.js';
import type { Link } from '../../topology/graph.js';
import { type Order, orderOf } from './order.js';
import type { Schedule } from './schedule.js';
import type { Pilot } from './walk.js';

/** The chance that a run goes on from a final state, if a move lets it. */
const ENCORE = 0.75;

export class RandomPilot implements Pilot {
  readonly #dice: Dice;
  readonly #order: Order;
  readonly #rates: Readonly<Record<'move' | 'loss' | 'change', number>>;
  /** The links that unicasts have taken. To break any other seldom changes anything. */
  readonly #used: Link[] = [];

  constructor(
    private readonly network: FixedNetwork,
    names: readonly string[],
    schedule: Schedule,
  ) {
    const dice = new Dice(schedule.seed);
    this.#dice = dice;
    this.#rates = {
      move: dice.pick([1 / network.size, 3 / network.size, 0.3]),
      loss: dice.pick([0.03, 0.1, 0.3]),
      change: dice.pick([0.03, 0.1, 0.3]),
    };
    this.#order = orderOf(schedule, network, names, dice);
  }

  next(_row: Int32Array, steps: readonly number[], count: number, isCircling: boolean): number | undefined {
    const dice = this.#dice;
    let due = 0;
    while (due < count && !isOptional(steps[due]!)) due++;
    let moves = 0;
    while (due + moves < count && kindOf(steps[due + moves]!) !== LINK_CHANGE) moves++;

    if (moves > 0 && dice.real() < (due === 0 ? ENCORE : this.#rates.move)) return steps[due + dice.below(moves)];
    const change = due + moves < count ? this.#linkChange(kindOf(steps[0]!) !== TRANSMIT) : undefined;
    if (change !== undefined || due === 0) return change;
    // A cycle counts against a property only if it starves nothing.
    return isCircling ? steps[dice.below(due)] : this.#order(steps, due);
  }

  choose(count: number, about: string): number {
    return about === 'loss' ? Number(this.#dice.real() < this.#scaled(this.#rates.loss)) : this.#dice.below(count);
  }

  /** A flood has a broadcast for each node, and would use up the budget before the first reply. */
  #scaled(rate: number): number {
    return this.network.transmitted?.to === BROADCAST ? rate / this.network.size : rate;
  }

  #linkChange(isLull: boolean): number | undefined {
    const { size, links, transmitted } = this.network;
    const dice = this.#dice;
    if (transmitted && transmitted.to >= 0 && transmitted.to < size)
      this.#used.push([transmitted.sender, transmitted.to]);
    if (dice.real() >= (isLull && this.#used.length > 0 ? 0.4 : this.#scaled(this.#rates.change))) return undefined;
    const [a, b] = this.#used.length > 0 && dice.real() < 0.8 ? dice.pick(this.#used) : [dice.below(size)];
    const neighbour = (node: number): number => dice.pick(links.candidates(node)) ?? node;
    const near = b ?? neighbour(a);
    const other = dice.pick([near, near, near, neighbour(near), dice.below(size)]);
    return other === a ? undefined : stepOf(LINK_CHANGE, Math.min(a, other), Math.max(a, other));
  }
}
