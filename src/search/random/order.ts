// The styles of schedule: which of the steps that must happen comes next.

import { isAttacker } from '../../network/scenario.js';
import { actorOf, firstOf, kindOf, SEND } from '../../network/steps.js';
import { type Random, scatter } from '../../support/random.js';
import type { FixedNetwork } from '../fixed-network.js';
import type { Schedule } from './schedule.js';

/** Picks among the first `count` steps. */
export type Order = (steps: readonly number[], count: number) => number;

function highest(rank: (step: number) => number): Order {
  return (steps, count) => {
    let [best, top] = [steps[0]!, Number.NEGATIVE_INFINITY];
    for (let i = 0; i < count; i++) {
      const value = rank(steps[i]!);
      if (value > top) [best, top] = [steps[i]!, value];
    }
    return best;
  };
}

/** Ranks go by name, so that dropping one node leaves the others' order as it was. That lets fast-check shrink. */
function ranked(names: readonly string[], seed: number, redraw: (rank: number, turn: number) => number): Order {
  const ranks = new Map<number, number>();
  const rankOf = (step: number): number => {
    if (!ranks.has(step)) {
      const label = `${kindOf(step)}${names[actorOf(step)] ?? firstOf(step)}`;
      ranks.set(
        step,
        [...label].reduce((hash, letter) => scatter(hash + letter.codePointAt(0)!), seed),
      );
    }
    return ranks.get(step)!;
  };
  const pick = highest(rankOf);
  let turn = 0;
  return (steps, count) => {
    const step = pick(steps, count);
    ranks.set(step, redraw(rankOf(step), ++turn));
    return step;
  };
}

function inTurn(random: Random): Order {
  const since = new Map<number, number>();
  let now = 0;
  const pick = highest((step) => {
    if (!since.has(step)) since.set(step, now + random.real());
    return -since.get(step)!;
  });
  return (steps, count) => {
    const step = pick(steps, count);
    since.delete(step);
    now++;
    return step;
  };
}

/** Often a node with a role or beside one: on a large network most others never matter. */
function victimOf({ scenario, size, links }: FixedNetwork, random: Random): number {
  const role = random.below(scenario.named + scenario.attackers.length);
  return random.pick([role, random.pick(links.candidates(role)) ?? role, random.below(size)]);
}

export function orderOf(
  { style, seed }: Schedule,
  network: FixedNetwork,
  names: readonly string[],
  random: Random,
): Order {
  const { scenario, size } = network;
  switch (style) {
    case 'priorities':
      return ranked(names, seed, (rank, turn) => (random.below(size) === 0 ? -turn : rank));
    case 'redrawn':
      return ranked(names, seed, (rank) => scatter(rank + 1));
    case 'starving': {
      const victim = victimOf(network, random);
      const ownerOf = (step: number): number =>
        kindOf(step) === SEND ? scenario.flows[firstOf(step)]![0] : actorOf(step);
      return highest((step) => (ownerOf(step) === victim ? -1 : 0) + random.real());
    }
    case 'rushing':
      return highest((step) => (isAttacker(scenario, actorOf(step)) ? 1 : 0) + random.real());
    case 'in-turn':
      return inTurn(random);
    default:
      return (steps, count) => steps[random.below(count)]!;
  }
}
