// Depth-first search over every state of one topology. Depth first, because a step back onto the path shows a cycle.

import type { MonitorSet } from '../../monitor/monitor-set.js';
import { isFinal } from '../../network/steps.js';
import type { Budget } from '../budget.js';
import type { FixedNetwork } from '../fixed-network.js';
import { DivergenceCheck } from '../growth.js';
import { KeyTable } from '../key-table.js';
import { RowStack } from '../row-stack.js';

/** A step, and which of its outcomes in the order of enumeration. */
export interface Turn {
  readonly step: number;
  readonly ordinal: number;
}

/** A state's mark, which is its payload in the store. */
const WAITING = 0;
const ON_PATH = 1;
const DONE = 2;

export class Explorer {
  readonly divergence: DivergenceCheck;

  readonly #store: KeyTable;
  /** Beside each row: the place of its mark, and the step and ordinal that led to it. */
  readonly #stack: RowStack;
  readonly #row: Int32Array;
  readonly #parent: Int32Array;
  readonly #initial: Int32Array;
  readonly #steps: number[] = [];
  #monitors!: MonitorSet;
  #keepGoing = false;
  #step = 0;
  #ordinal = 0;

  constructor(
    readonly network: FixedNetwork,
    private readonly budget: Budget,
  ) {
    this.#initial = network.initial();
    this.#row = network.initial();
    this.#parent = network.initial();
    this.#stack = new RowStack(network.width, 3);
    this.#store = new KeyTable(network.width, 1, budget);
    this.divergence = new DivergenceCheck(network, () => this.#stack.path().map(({ row }) => row));
  }

  /** Without `keepGoing`, the search ends once every property is violated. */
  start(monitors: MonitorSet, keepGoing: boolean): void {
    this.#monitors = monitors;
    this.#keepGoing = keepGoing;
    for (const part of [this.#stack, this.#store, this.divergence]) part.clear();
    this.network.enumerator.reset();
    this.#row.set(this.#initial);
    this.#push(this.#store.add(this.#row));
  }

  /** Searches until it is over, which it reports, or for `count` more states. */
  advance(count: number): boolean {
    const store = this.#store;
    const stack = this.#stack;
    const before = store.size;
    let left = count;
    while (
      left > 0 &&
      stack.top >= 0 &&
      !this.divergence.hasOverflow &&
      (this.#keepGoing || !this.#monitors.isSettled)
    ) {
      const place = stack.data[stack.top + 1]!;
      if (stack.isTopOnPath) store.data[place] = DONE;
      if (store.data[place] !== WAITING) stack.pop();
      else {
        store.data[place] = ON_PATH;
        stack.enter();
        this.#expand();
        left--;
      }
    }
    this.budget.states += store.size - before;
    return left > 0;
  }

  /** The way to the state being expanded, or else to the outcome of the step under way. */
  path(isAtState: boolean): Turn[] {
    const turns = this.#stack
      .path()
      .slice(1)
      .map(({ extra }) => ({ step: extra[1]!, ordinal: extra[2]! }));
    return isAtState ? turns : [...turns, { step: this.#step, ordinal: this.#ordinal }];
  }

  #expand(): void {
    const { network } = this;
    const row = this.#row;
    const parent = this.#parent;
    const steps = this.#steps;
    this.#stack.copyTop(parent);
    this.divergence.inspect(parent, this.#stack.depth);
    const count = network.enabled(parent, steps);
    if (isFinal(steps, count)) this.#monitors.end(parent);
    network.enumerator.limits = this.budget;
    // Backwards, so that the first step ends on top of the stack.
    for (let k = count - 1; k >= 0; k--) {
      this.#step = steps[k]!;
      this.#ordinal = 0;
      do {
        for (let i = 0; i < row.length; i++) row[i] = parent[i]!;
        network.apply(row, this.#step);
        this.#arrive();
        if (network.forging) this.budget.checkLimits();
        this.#ordinal++;
      } while (network.enumerator.advance());
    }
  }

  #arrive(): void {
    const row = this.#row;
    if (this.network.handedTo.length > 0) this.#monitors.step(row);
    const place = this.#store.add(row);
    if (place >= 0) {
      this.#monitors.state(this.#parent, row);
      this.#push(place);
      return;
    }
    const mark = this.#store.data[~place];
    // A state that still waits further down is taken from here, or the order would not be depth first.
    if (mark === WAITING) this.#push(~place);
    else if (mark === ON_PATH) this.divergence.noteCycle(row);
  }

  #push(place: number): void {
    const at = this.#stack.push(this.#row);
    const { data } = this.#stack;
    data[at] = place;
    data[at + 1] = this.#step;
    data[at + 2] = this.#ordinal;
  }
}
