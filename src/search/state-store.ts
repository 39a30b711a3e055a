import { Stopped } from '../support/errors.js';
import type { Budget } from './budget.js';

const FIRST_CAPACITY = 256;

/** A set of rows of integers, numbered in order of arrival. It compares whole rows, never hashes alone. */
export class StateStore {
  size = 0;
  rows = new Int32Array();
  /** One byte for each row, for the search to use. */
  marks = new Uint8Array();
  /** Pairs of a hash and a row's number + 1, under open addressing. At most half are in use. */
  #index = new Int32Array();
  #capacity = 0;

  constructor(
    readonly width: number,
    private readonly budget: Budget,
    /** What its owner keeps beside it. */
    private readonly otherBytes?: () => number,
  ) {
    this.#resize(FIRST_CAPACITY);
  }

  get bytes(): number {
    return this.#capacity * (this.width * 4 + 17);
  }

  clear(): void {
    const isRoomy = this.#capacity > FIRST_CAPACITY && this.size * 8 < this.#capacity;
    this.size = 0;
    if (isRoomy) this.#resize(this.#capacity / 2);
    else this.#index.fill(0);
  }

  /** Adds the first `width` integers of `row`. Returns its number if it is new, and else the complement, `~number`. */
  add(row: Int32Array): number {
    if (this.size === this.#capacity) this.#resize(this.#capacity * 2);
    const { width, rows } = this;
    const index = this.#index;
    let hash = 0;
    for (let i = 0; i < width; i++) hash = Math.imul(((hash << 13) | (hash >>> 19)) ^ row[i]!, 0x9e3779b1);
    hash ^= hash >>> 15;
    const mask = index.length - 1;
    let slot = (hash << 1) & mask;
    for (; index[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (index[slot] !== hash) continue;
      const number = index[slot + 1]! - 1;
      const at = number * width;
      let i = 0;
      while (i < width && rows[at + i] === row[i]) i++;
      if (i === width) return ~number;
    }
    const at = this.size * width;
    for (let i = 0; i < width; i++) rows[at + i] = row[i]!;
    index[slot] = hash;
    index[slot + 1] = this.size + 1;
    this.marks[this.size] = 0;
    return this.size++;
  }

  row(number: number): Int32Array {
    return this.rows.slice(number * this.width, (number + 1) * this.width);
  }

  #resize(capacity: number): void {
    const { width, size, rows, marks } = this;
    const old = this.#index;
    if (capacity * Math.max(width, 4) > 2 ** 30) throw new Stopped('memory', 'the state store is full');
    // While it grows, the old arrays and the new are both alive.
    const other = (size > 0 && this.otherBytes?.()) || 0;
    this.budget.reserve(this.bytes + capacity * (width * 4 + 17) + other);
    this.#capacity = capacity;
    this.rows = new Int32Array(capacity * width);
    this.rows.set(rows.subarray(0, size * width));
    this.marks = new Uint8Array(capacity);
    this.marks.set(marks.subarray(0, size));
    const index = new Int32Array(capacity * 4);
    for (let from = 0; size > 0 && from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from]! << 1) & (index.length - 1);
      while (index[slot + 1] !== 0) slot = (slot + 2) & (index.length - 1);
      index[slot] = old[from]!;
      index[slot + 1] = old[from + 1]!;
    }
    this.#index = index;
    this.budget.reserve(this.bytes + other);
  }
}
