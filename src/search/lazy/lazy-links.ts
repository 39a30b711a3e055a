// Links that are present, absent or undecided, kept as bit masks in the row of a state.

import type { Chooser } from '../../machine/choice-enumerator.js';
import { counts, type LateChanges, type Links, NO, OPEN, type PathQuery, YES } from '../../network/links.js';
import { pairOf, timesChanged } from '../../network/progress.js';
import { range } from '../../network/scenario.js';
import type { Link } from '../../topology/graph.js';

/** A mask has a bit for each node. */
export const MAX_LAZY_NODES = 30;

export const pairIndex = (a: number, b: number): number => (a < b ? (b * (b - 1)) / 2 + a : (a * (a - 1)) / 2 + b);
export const pairCount = (nodes: number): number => (nodes * (nodes - 1)) / 2;
export const lowest = (mask: number): number => 31 - Math.clz32(mask & -mask);

function setLink(masks: Int32Array, a: number, b: number, isSet: boolean): void {
  masks[a] = (masks[a]! & ~(1 << b)) | (Number(isSet) << b);
  masks[b] = (masks[b]! & ~(1 << a)) | (Number(isSet) << a);
}

/** After the network's own integers, a row has a mask of present links for each node, and then one of absent links. */
export class LazyLinks implements Links {
  readonly row: Int32Array;
  /** Where those stand in a row. */
  readonly present: number;
  readonly absent: number;
  /** The node whose step this is, and for each node the nearest earlier twin, or -1. */
  actor = -1;
  readonly twinBefore: Int32Array;
  /** Whether this step has decided that a link is absent. */
  hasCut = false;
  /**
   * The links on which something has depended: a mask for each node, in which one end of a link is enough.
   * With late changes those say that it mattered whether a link is up now, and a second row of masks whether it has changed.
   */
  readonly reads: Int32Array;
  readonly late: LateChanges | undefined;

  readonly #all: number;
  readonly #nodes: readonly number[];
  readonly #sure: Int32Array;
  readonly #maybe: Int32Array;
  readonly #levels: Int32Array;
  #visited = 0;

  constructor(
    readonly size: number,
    private readonly chooser: Chooser,
    readonly notesReads: boolean,
    changesLate: boolean,
  ) {
    this.present = size + 1;
    this.reads = new Int32Array(changesLate ? 2 * size : size);
    this.late = changesLate ? { used: new Int32Array(size), decisive: new Int32Array(size) } : undefined;
    this.absent = this.present + size;
    this.row = new Int32Array(this.absent + size);
    this.twinBefore = new Int32Array(size).fill(-1);
    this.#all = 2 ** size - 1;
    this.#nodes = range(size);
    [this.#sure, this.#maybe, this.#levels] = [new Int32Array(size), new Int32Array(size), new Int32Array(size + 1)];
  }

  candidates(): readonly number[] {
    return this.#nodes;
  }

  mayBe(a: number, b: number, isLinked: boolean): boolean {
    return ((this.row[(isLinked ? this.absent : this.present) + a]! >> b) & 1) === 0;
  }

  isLinked(a: number, b: number): boolean {
    this.reads[a]! |= 1 << b;
    if ((this.row[this.present + a]! >> b) & 1) return true;
    if (!this.mayBe(a, b, true)) return false;
    // Of twins, those that are linked to the actor come first.
    const twin = a === this.actor ? this.twinBefore[b]! : -1;
    const isUp = (twin < 0 || this.mayBe(a, twin, true)) && this.chooser.choose(2, 'link') === 0;
    this.toggle(a, b, isUp);
    this.hasCut ||= !isUp;
    return isUp;
  }

  /** Decides an undecided link, or takes that back. */
  toggle(a: number, b: number, isUp: boolean): void {
    const { row } = this;
    const masks = isUp ? this.present : this.absent;
    row[masks + a]! ^= 1 << b;
    row[masks + b]! ^= 1 << a;
  }

  /** A state that cannot connect every node belongs to a smaller network, which has its own search. */
  canConnect(): boolean {
    const { row, absent } = this;
    let reached = 1;
    for (let waiting = 1; waiting !== 0 && reached !== this.#all; ) {
      const node = lowest(waiting);
      const fresh = this.#all & ~row[absent + node]! & ~reached;
      reached |= fresh;
      waiting = (waiting ^ (1 << node)) | fresh;
    }
    if (reached === this.#all) return true;
    for (let rest = reached; rest !== 0; rest &= rest - 1) this.#note(lowest(rest), ~reached, ~reached);
    return false;
  }

  readAll(): void {
    this.reads.fill(this.#all);
  }

  /** The completion in which each undecided link is present. */
  densest(): Link[] {
    return this.#nodes.flatMap((a) =>
      this.#nodes.filter((b) => a < b && this.mayBe(a, b, true)).map((b): Link => [a, b]),
    );
  }

  reaches(query: PathQuery, changes: readonly number[]): number {
    this.#project(query, changes);
    const { late } = this;
    let hops = this.#distance(query, this.#sure);
    if (hops >= 0) {
      // This answer rests on the links of one path.
      for (let node = query.to; --hops >= 0; ) {
        const previous = lowest(this.#levels[hops]! & this.#sure[node]!);
        const link = 1 << previous;
        // A link that is up now has been up, whatever else has happened to it.
        const isByHistory =
          query.links === 'always' || (query.links === 'ever' && !(this.#unchanged(node, changes) & link));
        this.#note(node, link, isByHistory ? link : 0);
        if (late && query.links !== 'ever') late.decisive[node]! |= link;
        node = previous;
      }
      return YES;
    }
    if (this.#distance(query, this.#maybe) >= 0) return OPEN;
    // And this one on every absent link that could have been a short cut.
    for (let rest = this.#visited; rest !== 0; rest &= rest - 1) {
      const node = lowest(rest);
      const missing = this.#all & ~this.#maybe[node]!;
      this.#note(node, missing, query.links === 'now' ? 0 : missing);
      if (late && query.links !== 'always') late.decisive[node]! |= missing;
    }
    return NO;
  }

  #note(node: number, values: number, histories: number): void {
    this.reads[node]! |= values;
    if (this.late) this.reads[this.size + node]! |= histories;
  }

  /** The links of a node that are certain to be up, and have not changed. */
  #unchanged(node: number, changes: readonly number[]): number {
    let up = this.row[this.present + node]!;
    for (const code of changes) {
      const [a, b] = pairOf(code);
      if (a === node || b === node) up &= ~(1 << (a + b - node));
    }
    return up;
  }

  split(query: PathQuery, changes: readonly number[], first: boolean, visit: () => boolean): boolean {
    const [a, b] = this.#undecidedOnPath(query, changes);
    return [first, !first].some((isUp) => {
      this.toggle(a, b, isUp);
      const isEnough = (isUp || this.canConnect()) && visit();
      this.toggle(a, b, isUp);
      return isEnough;
    });
  }

  /** Sets the links that count for a query in every completion, and in some. */
  #project({ links }: PathQuery, changes: readonly number[]): void {
    const { row } = this;
    const sure = this.#sure;
    const maybe = this.#maybe;
    for (let node = 0; node < this.size; node++) {
      sure[node] = row[this.present + node]!;
      maybe[node] = this.#all & ~row[this.absent + node]!;
    }
    for (const code of changes) {
      const [a, b] = pairOf(code);
      const times = timesChanged(changes, a, b);
      const ifUp = counts(links, true, times);
      const ifDown = counts(links, false, times);
      const mayBeUp = this.mayBe(a, b, true);
      const mayBeDown = this.mayBe(a, b, false);
      setLink(sure, a, b, (ifUp || !mayBeUp) && (ifDown || !mayBeDown));
      setLink(maybe, a, b, (ifUp && mayBeUp) || (ifDown && mayBeDown));
    }
  }

  /** The length of the query's shortest path over these links, or -1. Leaves the nodes at each distance in `#levels`. */
  #distance({ from, to, avoiding, within }: PathQuery, links: Int32Array): number {
    let frontier = 1 << from;
    let seen = frontier;
    this.#visited = 0;
    for (const node of avoiding) seen |= 1 << node;
    for (let hops = 0; hops <= within && frontier !== 0; hops++) {
      if ((frontier >> to) & 1) return hops;
      this.#levels[hops] = frontier;
      this.#visited |= frontier;
      let next = 0;
      for (let rest = frontier; rest !== 0; rest &= rest - 1) next |= links[lowest(rest)]!;
      frontier = next & ~seen;
      seen |= next;
    }
    return -1;
  }

  /** On a shortest possible path, the undecided link that is nearest to its start. */
  #undecidedOnPath(query: PathQuery, changes: readonly number[]): Link {
    this.#project(query, changes);
    let [node, link]: [number, Link | undefined] = [query.to, undefined];
    for (let hops = this.#distance(query, this.#maybe) - 1; hops >= 0; hops--) {
      const sure = this.#levels[hops]! & this.#sure[node]!;
      const previous = lowest(sure || this.#levels[hops]! & this.#maybe[node]!);
      if (!sure) link = [previous, node];
      node = previous;
    }
    return link!;
  }
}
