// Hands out the kernel's memory. That only ever grows, so what is given back serves the next request or search.
import { Stopped } from '../../support/errors.js';
import type { Budget } from '../budget.js';
import { HEAP } from './layout.js';

const PAGE = 65_536;
/** A line of the processor's cache. */
const ALIGNMENT = 64;
/** Addresses have 32 bits. */
const MAX_BYTES = 2 ** 32 - PAGE;

export interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): void;
}

export class Arena {
  /** The whole memory. Each request may replace it. */
  words: Int32Array;
  budget: Budget | undefined;
  readonly #sizes = new Map<number, number>();
  /** By address, with none next to another. */
  readonly #gaps: { at: number; bytes: number }[] = [];
  /** From here on the memory has never been used. */
  #end = HEAP;
  #used = 0;

  constructor(private readonly memory: Memory) {
    this.words = new Int32Array(memory.buffer);
  }

  /** The address of that many bytes, which are 0. */
  allocate(wanted: number): number {
    const bytes = Math.ceil(wanted / ALIGNMENT) * ALIGNMENT;
    const fitting = this.#gaps.findIndex((gap) => gap.bytes >= bytes);
    this.budget?.reserve(this.#used + bytes, Math.max(this.words.byteLength, 1.5 * (this.#used + bytes)));
    const at = fitting < 0 ? this.#extend(bytes) : this.#reuse(fitting, bytes);
    this.#sizes.set(at, bytes);
    this.#used += bytes;
    return at;
  }

  release(at: number): void {
    const gaps = this.#gaps;
    const bytes = this.#sizes.get(at)!;
    this.#sizes.delete(at);
    this.#used -= bytes;
    const place = gaps.findLastIndex((gap) => gap.at < at) + 1;
    gaps.splice(place, 0, { at, bytes });
    for (const i of [place, place - 1]) {
      const [gap, next] = [gaps[i], gaps[i + 1]];
      if (gap && next && gap.at + gap.bytes === next.at) gap.bytes += gaps.splice(i + 1, 1)[0]!.bytes;
    }
  }

  /** The block itself if it holds that many bytes, or else a larger copy. 0 stands for no block yet. */
  withRoom(at: number, bytes: number): number {
    const old = this.#sizes.get(at) ?? 0;
    if (bytes <= old) return at;
    const larger = this.allocate(Math.max(2 * old, bytes, 1024));
    this.words.copyWithin(larger / 4, at / 4, (at + old) / 4);
    if (old > 0) this.release(at);
    return larger;
  }

  #reuse(index: number, bytes: number): number {
    const gap = this.#gaps[index]!;
    const { at } = gap;
    if (gap.bytes === bytes) this.#gaps.splice(index, 1);
    else Object.assign(gap, { at: at + bytes, bytes: gap.bytes - bytes });
    this.words.fill(0, at / 4, (at + bytes) / 4);
    return at;
  }

  #extend(bytes: number): number {
    const [at, size] = [this.#end, this.words.byteLength];
    if (at + bytes > MAX_BYTES) throw new Stopped('memory', 'the state store is full');
    // To grow costs a collection of garbage, while pages that are never touched cost nothing.
    if (at + bytes > size) {
      this.memory.grow(Math.ceil((Math.min(1.5 * (at + bytes), MAX_BYTES) - size) / PAGE));
      this.words = new Int32Array(this.memory.buffer);
    }
    this.#end += bytes;
    return at;
  }
}
