// Late link changes, as the visited set sees them. Which links have changed is then part of a state's links, and not of
// its key, so that it can be relabelled, and forgotten where nothing reads it.
import { Interner } from '../../machine/values.js';
import type { Network } from '../../network/network.js';
import { pairOf, timesChanged } from '../../network/progress.js';

export interface Changed {
  /** What stands for the progress in a key. */
  readonly word: number;
  /** For each node, the links that are not as they began. */
  readonly flips: Int32Array;
  /** The nodes at the ends of changed links. */
  readonly ends: number;
  /** Whether the word names nodes, which then keep their names. */
  readonly namesNodes: boolean;
}

export class Changes {
  readonly #known: Changed[] = [];
  readonly #words = new Interner<undefined>();

  constructor(private readonly network: Network) {}

  /** For the id of a `Progress`. */
  of(id: number): Changed {
    while (this.#known.length <= id) this.#known.push(this.#work(this.#known.length));
    return this.#known[id]!;
  }

  #work(id: number): Changed {
    const { size, links, progress } = this.network;
    const { changes, ...rest } = progress.all[id]!;
    const pairs = changes.map(pairOf);
    const flips = new Int32Array(size);
    for (const [a, b] of links.late ? pairs : []) {
      flips[a]! ^= 1 << b;
      flips[b]! ^= 1 << a;
    }
    // A link that has changed back looks like one that never has, so there the key must tell them apart.
    const namesNodes = pairs.some(([a, b]) => !links.late || timesChanged(changes, a, b) % 2 === 0);
    const word = namesNodes ? ~id : this.#words.id(JSON.stringify([rest, changes.length]));
    return { word, flips, ends: pairs.flat().reduce((mask, node) => mask | (1 << node), 0), namesNodes };
  }
}
