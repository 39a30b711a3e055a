// A set of labelled graphs, one bit each: how the lazy search gives a verdict on each topology.
import type { Collector } from '../../monitor/memoised-check.js';
import { type LazyLinks, pairCount } from './lazy-links.js';

/** 2^28 bits. */
export const MAX_GRAPH_SET_NODES = 8;

/** Within a word, the graphs that have each of the first five links. */
const WITH_LINK = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

export class GraphSet implements Collector {
  readonly #words: Int32Array;

  constructor(private readonly links: LazyLinks) {
    this.#words = new Int32Array(2 ** Math.max(pairCount(links.size) - 5, 0));
  }

  /** Bit `pairIndex(a, b)` of `code` says whether a and b are linked. */
  includes(code: number): boolean {
    return ((this.#words[code >> 5]! >> (code & 31)) & 1) === 1;
  }

  /** This and `add` speak of exactly the links as they are decided, so both count as reading all of them. */
  has(): boolean {
    this.links.readAll();
    return this.#everyWord((at, bits) => (this.#words[at]! & bits) === bits);
  }

  add(): boolean {
    this.links.readAll();
    this.#everyWord((at, bits) => {
      this.#words[at]! |= bits;
      return true;
    });
    return false;
  }

  /** Visits the bits of all completions of the links as they are now decided. */
  #everyWord(visit: (at: number, bits: number) => boolean): boolean {
    const { row, size, present, absent } = this.links;
    let [up, down] = [0, 0];
    for (let node = 1; node < size; node++) {
      const earlier = (1 << node) - 1;
      up |= (row[present + node]! & earlier) << pairCount(node);
      down |= (row[absent + node]! & earlier) << pairCount(node);
    }
    let bits = -1;
    for (const [pair, graphs] of WITH_LINK.entries())
      bits &= (up >> pair) & 1 ? graphs : (down >> pair) & 1 ? ~graphs : -1;
    const free = (this.#words.length - 1) & ~((up | down) >> 5);
    for (let subset = free; ; subset = (subset - 1) & free) {
      if (!visit((up >> 5) | subset, bits)) return false;
      if (subset === 0) return true;
    }
  }
}
