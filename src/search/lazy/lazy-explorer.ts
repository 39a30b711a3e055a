// Depth-first search of a lazy space. On the way back up, each state learns which links the search below it read.

import type { MonitorSet } from '../../monitor/monitor-set.js';
import type { Budget } from '../budget.js';
import { DivergenceCheck } from '../growth.js';
import { RowStack, withRoom } from '../row-stack.js';
import { lowest } from './lazy-links.js';
import type { LazySpace } from './lazy-space.js';
import type { Part } from './parts.js';
import { COVERED, ON_PATH, Visited } from './visited.js';

/** In the stack's data, a row follows its flag and one integer. That says whether the state is still to be judged, and then is its entry in `Visited`. */
const EXTRA = 1;
const ROW = 2;

export class LazyExplorer {
  readonly divergence: DivergenceCheck;

  readonly #visited: Visited;
  readonly #stack: RowStack;
  /** For each state on the path: its labels, its twins if it has any, and what had been read for its parent before it. */
  #frames = new Int32Array(4096);
  readonly #frameWidth: number;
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
    this.#frameWidth = 1 + 2 * links.size + links.reads.length;
    this.#classes = new Int32Array(links.size);
    this.divergence = new DivergenceCheck(network, this.#stack);
    space.enumerator.reset();
    links.row.fill(0).set(network.initial());
    for (const [a, b] of part.present) links.toggle(a, b, true);
    for (const [a, b] of part.absent) links.toggle(a, b, false);
    if (links.canConnect()) space.push(this.#stack, false);
  }

  /** Searches until it is over, which it reports, or for `count` more states. */
  advance(count: number): boolean {
    const stack = this.#stack;
    let left = count;
    while (left > 0 && stack.top >= 0 && !this.divergence.hasOverflow && (this.keepGoing || !this.monitors.isSettled)) {
      if (stack.isTopOnPath) this.#leave();
      else if (this.#enter()) left--;
    }
    this.budget.states += count - left;
    return left > 0;
  }

  /** Says whether the topmost state was new. */
  #enter(): boolean {
    const { links } = this.space;
    const stack = this.#stack;
    const entry = this.#visited.enter(stack.data, stack.top + ROW);
    const isUnjudged = stack.data[stack.top + EXTRA] === 1 && (this.#visited.isNewKey || !this.monitors.readsOnlyViews);
    if (entry !== COVERED || isUnjudged) stack.copyTop(links.row);
    if (isUnjudged) this.monitors.catchUp(links.row);
    if (entry === ON_PATH) this.divergence.noteCycle(links.row);
    if (entry < 0) {
      stack.pop();
      return false;
    }
    stack.data[stack.top + EXTRA] = entry;
    stack.enter();
    this.#expand();
    return true;
  }

  #expand(): void {
    const { space } = this;
    const { row, reads, size, twinBefore } = space.links;
    const { labels } = space.labelling;
    const frame = (this.#stack.depth - 1) * this.#frameWidth;
    if (frame + this.#frameWidth > this.#frames.length) this.#frames = withRoom(this.#frames, frame + this.#frameWidth);
    const frames = this.#frames;
    for (let node = 0; node < size; node++) frames[frame + node] = labels[node]!;
    for (let i = 0, at = frame + 2 * size + 1; i < reads.length; i++) {
      frames[at + i] = reads[i]!;
      reads[i] = 0;
    }
    this.divergence.inspect(row);
    space.expand(this.monitors, this.#stack, this.budget);
    frames[frame + size] = space.hasTwins ? 1 : 0;
    if (space.hasTwins) for (let node = 0; node < size; node++) frames[frame + size + 1 + node] = twinBefore[node]!;
  }

  #leave(): void {
    const { reads, size, notesReads } = this.space.links;
    const stack = this.#stack;
    const frame = (stack.depth - 1) * this.#frameWidth;
    const frames = this.#frames;
    if (notesReads && frames[frame + size] === 1) this.#shareAmongTwins(frame + size + 1);
    this.#visited.leave(stack.data[stack.top + EXTRA]!, stack.data, frames, frame);
    for (let i = 0, at = frame + 2 * size + 1; i < reads.length; i++) reads[i]! |= frames[at + i]!;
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
      for (let row = 0; row < reads.length; row += size) {
        let all = 0;
        for (let node = 0; node < size; node++) if (reads[row + node]! & members) reads[row + node]! |= members;
        for (let rest = members; rest !== 0; rest &= rest - 1) all |= reads[row + lowest(rest)]!;
        for (let rest = members; rest !== 0; rest &= rest - 1) reads[row + lowest(rest)] = all;
      }
    }
  }
}
