// Depth-first search of a lazy space. On the way back up, each state learns which links the search below it read.

import type { MonitorSet } from '../../monitor/monitor-set.js';
import type { Budget } from '../budget.js';
import { DivergenceCheck } from '../growth.js';
import { RowStack } from '../row-stack.js';
import { lowest } from './lazy-links.js';
import type { LazySpace } from './lazy-space.js';
import type { Part } from './parts.js';
import { ON_PATH, Visited } from './visited.js';

export class LazyExplorer {
  hasCycle = false;
  /** Whether a packet or a round is still to come on some cycle. */
  hasEarlyCycle = false;
  readonly divergence: DivergenceCheck;

  readonly #visited: Visited;
  /** Beside each row: its entry in `#visited`. */
  readonly #stack: RowStack;
  /** For each state on the path: its labels, its twins, and what had been read for its parent before it. */
  #frames = new Int32Array(4096);
  readonly #classes: Int32Array;

  /** Without `keepGoing`, the search ends once every property is violated. */
  constructor(
    private readonly space: LazySpace,
    part: Part,
    private readonly monitors: MonitorSet,
    private readonly keepGoing: boolean,
    private readonly budget: Budget,
  ) {
    const { links, network } = space;
    this.#visited = new Visited(space, budget);
    this.#stack = new RowStack(links.row.length, 1);
    this.#classes = new Int32Array(links.size);
    this.divergence = new DivergenceCheck(network, this.#stack);
    space.enumerator.reset();
    links.row.fill(0).set(network.initial());
    for (const [a, b] of part.present) links.toggle(a, b, true);
    for (const [a, b] of part.absent) links.toggle(a, b, false);
    if (links.canConnect()) this.#stack.push(links.row);
  }

  /** Searches until it is over, which it reports, or for `count` more states. */
  advance(count: number): boolean {
    const stack = this.#stack;
    let left = count;
    while (left > 0 && stack.top >= 0 && !this.divergence.hasOverflow && (this.keepGoing || !this.monitors.isSettled)) {
      stack.copyTop(this.space.links.row);
      if (stack.isTopOnPath) {
        this.#leave();
        continue;
      }
      const entry = this.#visited.enter();
      if (entry === ON_PATH) {
        this.hasCycle = true;
        this.hasEarlyCycle ||= this.space.network.isUnfinished(this.space.links.row);
      }
      if (entry < 0) stack.pop();
      else {
        stack.data[stack.top + 1] = entry;
        stack.enter();
        this.#expand();
        left--;
      }
    }
    this.budget.states += count - left;
    return left > 0;
  }

  #expand(): void {
    const { space } = this;
    const { row, reads, size, twinBefore } = space.links;
    const frame = this.#frame();
    const frames = this.#frames;
    for (let node = 0; node < size; node++) {
      frames[frame + node] = space.labelling.labels[node]!;
      frames[frame + 2 * size + node] = reads[node]!;
      reads[node] = 0;
    }
    this.divergence.inspect(row);
    space.expand(this.monitors, this.#stack, this.budget);
    for (let node = 0; node < size; node++) frames[frame + size + node] = twinBefore[node]!;
  }

  #leave(): void {
    const { row, reads, size, notesReads } = this.space.links;
    const stack = this.#stack;
    const frame = this.#frame();
    const frames = this.#frames;
    if (notesReads) this.#shareAmongTwins(frame + size);
    this.#visited.leave(stack.data[stack.top + 1]!, row, frames, frame);
    for (let node = 0; node < size; node++) reads[node]! |= frames[frame + 2 * size + node]!;
    stack.pop();
  }

  /** One twin stood in for the others, so what was read of its links counts as read of theirs. */
  #shareAmongTwins(twins: number): void {
    const { reads, size } = this.space.links;
    const classes = this.#classes;
    for (let node = 0; node < size; node++) {
      const twin = this.#frames[twins + node]!;
      classes[node] = (1 << node) | (twin < 0 ? 0 : classes[twin]!);
      if (twin >= 0) classes[twin] = 0;
    }
    for (let last = 0; last < size; last++) {
      const members = classes[last]!;
      if ((members & (members - 1)) === 0) continue;
      let all = 0;
      for (let node = 0; node < size; node++) if (reads[node]! & members) reads[node]! |= members;
      for (let rest = members; rest !== 0; rest &= rest - 1) all |= reads[lowest(rest)]!;
      for (let rest = members; rest !== 0; rest &= rest - 1) reads[lowest(rest)] = all;
    }
  }

  /** Where the frame of the last state on the path begins. */
  #frame(): number {
    const width = 3 * this.space.links.size;
    if (this.#stack.depth * width > this.#frames.length) {
      const larger = new Int32Array(this.#frames.length * 2);
      larger.set(this.#frames);
      this.#frames = larger;
    }
    return (this.#stack.depth - 1) * width;
  }
}
