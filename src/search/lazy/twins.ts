// Twins are relays that can be swapped with no change to the state, so that only one of them need go first.
import type { LazyLinks } from './lazy-links.js';
import { FORM, NAMED, NAMES, type Sketches, WIDTH } from './sketches.js';

export class Twins {
  constructor(
    private readonly firstRelay: number,
    private readonly links: LazyLinks,
    private readonly sketches: Sketches,
  ) {}

  /** Fills in `links.twinBefore`, and says whether there are any. `apart` are the nodes that have no twin in any case. */
  find(row: Int32Array, apart: number): boolean {
    const { size, twinBefore } = this.links;
    this.sketches.update();
    const { table } = this.sketches;
    let named = apart;
    for (let node = 0; node < size; node++) named |= table[WIDTH * row[node]! + NAMED]!;
    let hasAny = false;
    for (let node = this.firstRelay + 1; node < size; node++) {
      const form = table[WIDTH * row[node]! + FORM];
      let twin = (named >> node) & 1 ? -1 : node - 1;
      while (
        twin >= this.firstRelay &&
        (table[WIDTH * row[twin]! + FORM] !== form || !this.areTwins(row, twin, node, named))
      )
        twin--;
      twinBefore[node] = twin >= this.firstRelay ? twin : -1;
      hasAny ||= twin >= this.firstRelay;
    }
    return hasAny;
  }

  /** The twin rule for two relays of one form: named by nobody, naming the same, and with the same links to everyone else. */
  areTwins(row: Int32Array, a: number, b: number, named: number): boolean {
    const { present, absent } = this.links;
    const { table, names } = this.sketches;
    const both = (1 << a) | (1 << b);
    if (named & both) return false;
    if (((row[present + a]! ^ row[present + b]!) | (row[absent + a]! ^ row[absent + b]!)) & ~both) return false;
    const ours = table[WIDTH * row[a]! + NAMES]!;
    const theirs = table[WIDTH * row[b]! + NAMES]!;
    for (let i = 0; i < (ours & 31); i++) if (names[(ours >>> 5) + i] !== names[(theirs >>> 5) + i]) return false;
    return true;
  }
}
