// How time passes: which timers are due, and how late a step may come that no timer causes.
//
// How late it came matters only once a timer is started, since that timer then runs against the older ones. So that is
// where the wait is chosen.

import type { Chooser } from '../machine/choice-enumerator.js';
import { Stopped } from '../support/errors.js';
import { AWAITING, type NodeStates, QUEUED, TIMING } from './node-states.js';
import { type Advance, type Progress, SLACK } from './progress.js';
import { range, type Scenario } from './scenario.js';
import { stepOf, TICK, TIMER } from './steps.js';
import { PRECISION, rounded } from './time-grid.js';
import type { Timer } from './timers.js';

const MAX_MOMENTS = 10_000;

/** What `Time` needs of the network that it belongs to. */
interface TimedNetwork {
  readonly size: number;
  readonly scenario: Scenario;
  readonly states: NodeStates;
  readonly chooser: Chooser;
  progressOf(row: Int32Array): Progress;
  flagsOf(row: Int32Array): number;
  advance(row: Int32Array, what: Advance, argument: number): void;
}

export class Time {
  readonly #nodes: readonly number[];
  readonly #isEager: boolean;
  /** With eager timers: the nodes whose clock has been set in the step under way. */
  readonly #set: number[] = [];

  constructor(private readonly network: TimedNetwork) {
    this.#nodes = range(network.size);
    this.#isEager = network.scenario.bounds.timers === 'eager';
  }

  /**
   * Appends the due timers of one kind to `steps`, and returns the new count. A periodic timer is a `TICK`, which nothing
   * waits for, unless it stands between now and an ordinary timer. `all` joins the flags of all nodes.
   */
  due(row: Int32Array, all: number, kind: typeof TIMER | typeof TICK, steps: number[], start: number): number {
    if (!this.#isEager && all & QUEUED) return start;
    const soonest = this.#soonest(row);
    let count = start;
    for (const node of this.#nodes) {
      const flags = this.#isEager ? this.network.states.flags[row[node]!]! : all;
      if ((flags & AWAITING ? TIMER : TICK) !== kind) continue;
      const timers = this.#timersOf(row, node);
      const due = this.#isEager ? timers[0]?.remaining : soonest;
      for (let i = 0; i < timers.length && timers[i]!.remaining === due; i++) steps[count++] = stepOf(kind, node, i);
    }
    return count;
  }

  /** A packet, a move or a new round may come at any moment until the next timer, unless frames are under way. */
  beginStep(row: Int32Array, isUnprompted: boolean): void {
    if (this.#isEager) this.#set.length = 0;
    else if (isUnprompted && (this.network.flagsOf(row) & (QUEUED | TIMING)) === TIMING)
      this.#allow(row, this.#soonest(row));
  }

  endStep(row: Int32Array): void {
    if (this.network.progressOf(row).slack > 0 && !(this.network.flagsOf(row) & QUEUED)) this.#allow(row, 0);
  }

  /** Lets the time of a timer pass, and takes the timer off its node. */
  fire(row: Int32Array, node: number, index: number): Timer {
    const { states } = this.network;
    const timer = this.#timersOf(row, node)[index]!;
    if (this.#isEager) this.#set.push(node);
    else this.#pass(row, timer.remaining, node);
    row[node] = states.elapsed(row[node]!, timer.remaining, index);
    return timer;
  }

  /** A node is about to start a timer, and to leave `kept` of its own running. Returns how much time has passed first. */
  wait(row: Int32Array, node: number, kept: number): number {
    const { states } = this.network;
    if (!this.#isEager) {
      const { slack } = this.network.progressOf(row);
      if (slack === 0) return 0;
      const matters = kept > 0 || this.#nodes.some((other) => other !== node && states.flags[row[other]!]! & TIMING);
      const time = matters ? this.#choose(slack) : 0;
      this.#pass(row, time);
      return time;
    }
    if (this.#set.includes(node)) return 0;
    this.#set.push(node);
    const time = kept > 0 ? this.#choose(this.#timersOf(row, node)[0]!.remaining) : 0;
    if (time > 0) row[node] = states.elapsed(row[node]!, time);
    return time;
  }

  #choose(longest: number): number {
    if (longest === 0) return 0;
    const { states, chooser } = this.network;
    const step = states.grid.use();
    const count = Math.round(longest / step) + 1;
    if (count > MAX_MOMENTS && chooser.among) {
      const cause = `a timer of ${longest} units, with durations in steps of ${step}, has too many moments to try them all`;
      throw new Stopped('states', `${cause}: give the timers rounder durations`);
    }
    return Math.min(rounded(chooser.choose(count, 'wait') * step), longest);
  }

  /** For all nodes but one. It also settles what time it is. */
  #pass(row: Int32Array, time: number, except = -1): void {
    const { states } = this.network;
    this.#allow(row, 0);
    if (time === 0) return;
    for (const node of this.#nodes) {
      if (node !== except && states.flags[row[node]!]! & TIMING) row[node] = states.elapsed(row[node]!, time);
    }
  }

  #allow(row: Int32Array, slack: number): void {
    if (this.network.progressOf(row).slack !== slack) this.network.advance(row, SLACK, Math.round(slack * PRECISION));
  }

  #timersOf(row: Int32Array, node: number): readonly Timer[] {
    return this.network.states.all[row[node]!]!.timers;
  }

  #soonest(row: Int32Array): number {
    let soonest = Number.POSITIVE_INFINITY;
    for (const node of this.#nodes) soonest = Math.min(soonest, this.#timersOf(row, node)[0]?.remaining ?? soonest);
    return soonest;
  }
}
