import { Stopped } from '../support/errors.js';
import { doubledIndex } from '../support/hash-index.js';
import type { Budget } from './budget.js';
import { withRoom } from './row-stack.js';

const FIRST_INDEX_LENGTH = 512;

/**
 * Keys of some integers, each followed by a payload in the same array, so that a look-up touches few lines of memory.
 * It compares whole keys, never hashes alone.
 */
export class KeyTable {
  size = 0;
  data = new Int32Array(1024);
  /** Pairs of a hash and where its payload begins, under open addressing. */
  #index = new Int32Array(FIRST_INDEX_LENGTH);
  /** No payload begins at 0. */
  #end = 1;

  constructor(
    private readonly width: number,
    private readonly payload: number,
    private readonly budget: Budget,
  ) {}

  clear(): void {
    const { length } = this.#index;
    // One large search must not make each later one pay for clearing a large index.
    if (length > FIRST_INDEX_LENGTH && this.size * 32 < length) this.#index = new Int32Array(length / 2);
    else this.#index.fill(0);
    this.data.fill(0, 0, this.#end);
    this.size = 0;
    this.#end = 1;
  }

  /** Where the key's payload begins if the key is new, and else the complement of that. */
  add(key: Int32Array): number {
    const { width, data } = this;
    const index = this.#index;
    let hash = 0;
    for (let i = 0; i < width; i++) hash = Math.imul(((hash << 13) | (hash >>> 19)) ^ key[i]!, 0x9e3779b1);
    hash ^= hash >>> 15;
    const mask = index.length - 1;
    let slot = (hash << 1) & mask;
    for (; index[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (index[slot] !== hash) continue;
      const at = index[slot + 1]! - width;
      let i = 0;
      while (i < width && data[at + i] === key[i]) i++;
      if (i === width) return ~(at + width);
    }
    const at = this.allocate(width + this.payload);
    const grown = this.data;
    for (let i = 0; i < width; i++) grown[at + i] = key[i]!;
    index[slot] = hash;
    index[slot + 1] = at + width;
    if (++this.size * 8 > index.length * 3) this.#growIndex();
    return at + width;
  }

  /** Room for that many integers, which are 0. It may replace `data`. */
  allocate(length: number): number {
    const at = this.#end;
    this.#end += length;
    if (this.#end > this.data.length) {
      if (this.data.length >= 2 ** 30) throw new Stopped('memory', 'the state store is full');
      // While it grows, the old array and the new are both alive.
      this.budget.reserve(3 * this.data.byteLength + this.#index.byteLength);
      this.data = withRoom(this.data, this.#end);
      this.budget.reserve(this.data.byteLength + this.#index.byteLength);
    }
    return at;
  }

  #growIndex(): void {
    this.budget.reserve(this.data.byteLength + 3 * this.#index.byteLength);
    this.#index = doubledIndex(this.#index);
    this.budget.reserve(this.data.byteLength + this.#index.byteLength);
  }
}
