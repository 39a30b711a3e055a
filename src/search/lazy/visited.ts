// The states that the lazy search has visited.
//
// Most decided links are never read again. So a finished state is stored with only those of its links that the search
// below it read, and it then covers every state with the same nodes that agrees with it on those.
import type { Budget } from '../budget.js';
import { KeyTable } from '../key-table.js';
import { lowest, pairCount, pairIndex } from './lazy-links.js';
import type { LazySpace } from './lazy-space.js';

/** What `enter` returns for a state that needs no search. */
export const COVERED = -1;
export const ON_PATH = -2;

/**
 * An entry is the next entry of its key or 0, and then two bits for each link: it must be up, or down. With late changes
 * two more follow: it must be as it began, or not. While its state is on the path, the first word is that complemented,
 * and the second says where the state's row begins on the stack.
 */
const NEXT = 0;
const LINKS = 1;

export class Visited {
  /** Whether the latest state was the first with its nodes. */
  isNewKey = false;

  readonly #table: KeyTable;
  readonly #key: Int32Array;
  /** For one row of bits, and for all. */
  readonly #words: number;
  readonly #allWords: number;
  /** For each pair of labels, its index; and for each index, its two labels. */
  readonly #pairs: Int32Array;
  readonly #ends: Int32Array;
  readonly #everyLink: Int32Array;
  readonly #reads: Int32Array;

  constructor(
    private readonly space: LazySpace,
    budget: Budget,
  ) {
    const { size, notesReads, reads, late } = space.links;
    this.#words = Math.ceil(pairCount(size) / 16);
    this.#allWords = late ? 2 * this.#words : this.#words;
    // With every link kept, each state has a key of its own, and no list grows long.
    this.#key = new Int32Array(size + 1 + (notesReads ? 0 : this.#allWords));
    this.#table = new KeyTable(this.#key.length, LINKS + this.#allWords, budget);
    this.#pairs = Int32Array.from({ length: 32 * size }, (_, i) => pairIndex(i >> 5, i & 31));
    this.#ends = new Int32Array(pairCount(size));
    for (let b = 0; b < size; b++) for (let a = 0; a < b; a++) this.#ends[pairIndex(a, b)] = (b << 5) | a;
    this.#everyLink = reads.map(() => -1);
    this.#reads = new Int32Array(reads.length);
  }

  /**
   * Looks up the row that begins at `at` in the stack's data. If a finished state covers it, the links that it took for
   * that count as read. A new state is put on the path, and its entry returned.
   */
  enter(rows: Int32Array, at: number): number {
    const { links } = this.space;
    const table = this.#table;
    const flips = this.#writeKey(rows, at);
    const found = table.add(this.#key);
    this.isNewKey = found >= 0;
    if (found >= 0) return this.#open(found, 0, at);

    const { data } = table;
    for (let entry = ~found; entry !== 0; ) {
      const next = data[entry + NEXT]!;
      if (next >= 0 && this.#covers(entry, rows, at, flips)) return COVERED;
      if (next < 0 && this.#isSame(rows, at, data[entry + LINKS]!)) {
        // What the search of that state will read is not known yet.
        links.readAll();
        return ON_PATH;
      }
      entry = next < 0 ? ~next : next;
    }
    // The new entry comes second, since the first lies beside the key.
    const second = data[~found + NEXT]!;
    const entry = table.allocate(LINKS + this.#allWords);
    table.data[~found + NEXT] = second < 0 ? ~entry : entry;
    return this.#open(entry, second < 0 ? ~second : second, at);
  }

  /** The search below an entry is over, and `links.reads` is what it read. `labels`, from `labelsAt` on, are those of `enter`. */
  leave(entry: number, rows: Int32Array, labels: Int32Array, labelsAt: number): void {
    const { notesReads, reads } = this.space.links;
    const { data } = this.#table;
    const at = data[entry + LINKS]!;
    data[entry + NEXT] = ~data[entry + NEXT]!;
    data[entry + LINKS] = 0;
    if (notesReads) this.#pack(rows, at, labels, labelsAt, reads, data, entry + LINKS);
  }

  #open(entry: number, next: number, at: number): number {
    const { data } = this.#table;
    data[entry + NEXT] = ~next;
    data[entry + LINKS] = at;
    return entry;
  }

  /** Labels the nodes too. Returns the state's flipped links. */
  #writeKey(rows: Int32Array, at: number): Int32Array {
    const { links, labelling, changes } = this.space;
    const { word, flips, namesNodes } = changes.of(rows[at + links.size]!);
    const key = this.#key;
    labelling.write(rows, at, namesNodes, key);
    key[links.size] = word;
    if (!links.notesReads)
      this.#pack(rows, at, labelling.labels, 0, this.#everyLink, key.fill(0, links.size + 1), links.size + 1);
    return flips;
  }

  /** Whether two rows with one key have the same links under their labels. It leaves the labels as those of the first. */
  #isSame(rows: Int32Array, at: number, other: number): boolean {
    const [theirs, ours] = [other, at].map((start) => {
      const packed = new Int32Array(this.#allWords);
      this.#writeKey(rows, start);
      this.#pack(rows, start, this.space.labelling.labels, 0, this.#everyLink, packed, 0);
      return packed.join();
    });
    return ours === theirs;
  }

  /** Sets the bits of those links that `only` has, under their nodes' labels. */
  #pack(
    rows: Int32Array,
    at: number,
    labels: Int32Array,
    labelsAt: number,
    only: Int32Array,
    into: Int32Array,
    intoAt: number,
  ): void {
    const { size, present, absent, late } = this.space.links;
    const { flips } = this.space.changes.of(rows[at + size]!);
    const pairs = this.#pairs;
    for (let a = 0; a < size; a++) {
      const down = rows[at + absent + a]! ^ flips[a]!;
      const base = labels[labelsAt + a]! << 5;
      for (let rest = (rows[at + present + a]! | rows[at + absent + a]!) & only[a]!; rest !== 0; rest &= rest - 1) {
        const b = lowest(rest);
        const pair = pairs[base + labels[labelsAt + b]!]!;
        into[intoAt + (pair >> 4)]! |= (1 + ((down >> b) & 1)) << ((pair & 15) << 1);
      }
      if (!late) continue;
      for (let rest = only[size + a]! & ((1 << size) - 1) & ~(1 << a); rest !== 0; rest &= rest - 1) {
        const b = lowest(rest);
        const pair = pairs[base + labels[labelsAt + b]!]!;
        into[intoAt + this.#words + (pair >> 4)]! |= (1 + ((flips[a]! >> b) & 1)) << ((pair & 15) << 1);
      }
    }
  }

  /** If so, the entry's links count as read. */
  #covers(entry: number, rows: Int32Array, at: number, flips: Int32Array): boolean {
    const { size, present, reads } = this.space.links;
    const { nodes } = this.space.labelling;
    const { data } = this.#table;
    const words = this.#words;
    const ends = this.#ends;
    const taken = this.#reads;
    for (let i = 0; i < taken.length; i++) taken[i] = 0;
    for (let i = 0; i < this.#allWords; i++) {
      const isHistory = i >= words;
      for (let rest = data[entry + LINKS + i]!; rest !== 0; rest &= rest - 1) {
        const bit = lowest(rest);
        const pair = ends[16 * (isHistory ? i - words : i) + (bit >> 1)]!;
        const a = nodes[pair >> 5]!;
        const b = nodes[pair & 31]!;
        // The masks of absent links follow those of present ones.
        const agreeing = isHistory
          ? flips[a]! ^ ((bit & 1) - 1)
          : rows[at + present + (bit & 1) * size + a]! ^ flips[a]!;
        if (((agreeing >> b) & 1) === 0) return false;
        taken[isHistory ? size + a : a]! |= 1 << b;
      }
    }
    for (let i = 0; i < taken.length; i++) reads[i]! |= taken[i]!;
    return true;
  }
}
