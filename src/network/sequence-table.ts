import { doubledIndex } from '../support/hash-index.js';

const FIRST_INDEX_LENGTH = 256;

/** Numbers sequences of integers in the order in which they are first seen, with no allocation on a hit. */
export class SequenceTable {
  size = 0;
  /** Each sequence is its number, its length and its integers. The one that is being spelt follows the last. */
  #words = new Int32Array(256);
  #end = 1;
  #length = 0;
  #hash = 0;
  /** Pairs of a hash and where its sequence begins, under open addressing. */
  #index = new Int32Array(FIRST_INDEX_LENGTH);

  clear(): void {
    this.#index = this.#index.length > FIRST_INDEX_LENGTH ? new Int32Array(FIRST_INDEX_LENGTH) : this.#index.fill(0);
    this.size = this.#length = this.#hash = 0;
    this.#end = 1;
  }

  /** Adds an integer to the sequence that is being spelt. */
  push(word: number): void {
    const at = this.#end + 2 + this.#length++;
    if (at + 2 >= this.#words.length) {
      const words = new Int32Array(2 * this.#words.length);
      words.set(this.#words);
      this.#words = words;
    }
    this.#words[at] = word;
    this.#hash = Math.imul(((this.#hash << 13) | (this.#hash >>> 19)) ^ word, 0x9e3779b1) ^ 1;
  }

  /** The number of that sequence, which it then leaves for the next. */
  number(): number {
    const words = this.#words;
    const index = this.#index;
    const start = this.#end;
    const length = this.#length;
    const hash = this.#hash ^ (this.#hash >>> 15);
    this.#length = this.#hash = 0;
    let slot = (hash << 1) & (index.length - 1);
    for (; index[slot + 1] !== 0; slot = (slot + 2) & (index.length - 1)) {
      const at = index[slot + 1]!;
      if (index[slot] !== hash || words[at + 1] !== length) continue;
      let i = 0;
      while (i < length && words[at + 2 + i] === words[start + 2 + i]) i++;
      if (i === length) return words[at]!;
    }
    words[start] = this.size++;
    words[start + 1] = length;
    index[slot] = hash;
    index[slot + 1] = start;
    this.#end += 2 + length;
    if (3 * this.size > index.length) this.#index = doubledIndex(index);
    return this.size - 1;
  }
}

/** A value for each sequence that is spelt on `keys`. */
export class Store<V> {
  readonly keys = new SequenceTable();
  readonly #values: (V | undefined)[] = [];

  /** That of the sequence just spelt, which is made and kept if there is none yet. */
  remembered(make: () => V): V {
    const key = this.keys.number();
    if (key === this.#values.length) this.#values.push(undefined);
    this.#values[key] ??= make();
    return this.#values[key];
  }
}
