import { createRequire } from 'node:module';
import { Stopped } from '../support/errors.js';

export { Stopped };

export interface Limits {
  readonly seconds?: number;
  readonly megabytes?: number;
  readonly states?: number;
  readonly signal?: AbortSignal;
}

export const DEFAULT_MEGABYTES = 4096;
/** A short check never pays for loading `node:v8`. */
const load = createRequire(import.meta.url);
const SLICE_MS = 50;
/** The limits are checked in the midst of a model's code too, where `performance.now` is blocked. */
const clock: () => number = Object.getPrototypeOf(performance).now.bind(performance);
/** What the process holds for each byte in use on its heap: free space in its pages, and room for new objects. */
const HEAP_OVERHEAD = 1.4;

/** What a search may spend. Searches run in slices, and between slices the process hears signals and timers. */
export class Budget {
  /** States visited so far. */
  states = 0;
  onSlice: (() => void) | undefined;
  readonly #started = clock();
  #sliceEnd = this.#started + SLICE_MS;
  #heapBytes = 0;
  #storeBytes = 0;
  #largestStore = 0;
  #nextWeighing = this.#sliceEnd;

  constructor(readonly limits: Limits = {}) {}

  get seconds(): number {
    return (clock() - this.#started) / 1000;
  }

  get secondsLeft(): number | undefined {
    return this.limits.seconds && Math.max(this.limits.seconds - this.seconds, 0);
  }

  /** For a side job, which may take this part of the time limit. Without a limit it is this budget itself. */
  share(part: number): Budget {
    const { seconds } = this.limits;
    if (seconds === undefined) return this;
    const own = this.within({ seconds: seconds * part });
    own.states = this.states;
    own.onSlice = this.onSlice;
    return own;
  }

  /** A new budget that also ends when this one's time does. */
  within({ seconds, states }: Pick<Limits, 'seconds' | 'states'>): Budget {
    const ends = [seconds, this.secondsLeft].filter((each) => each !== undefined);
    return new Budget({
      ...this.limits,
      states: states ?? this.limits.states,
      seconds: ends.length > 0 ? Math.min(...ends) : undefined,
    });
  }

  get bytes(): number {
    return (this.limits.megabytes ?? DEFAULT_MEGABYTES) * 2 ** 20;
  }

  get isSliceOver(): boolean {
    const { signal, states = Number.POSITIVE_INFINITY } = this.limits;
    return clock() >= this.#sliceEnd || signal?.aborted === true || this.states > states;
  }

  /** For the middle of a step: a forger can give a single state more outcomes than there is time for. */
  checkLimits(): void {
    const { seconds } = this.limits;
    const now = clock();
    if (seconds !== undefined && (now - this.#started) / 1000 >= seconds)
      throw new Stopped('time', `the time limit of ${seconds} s ran out`);
    if (now >= this.#nextWeighing) this.#checkMemory();
  }

  #checkMemory(): void {
    const heap = (load('node:v8') as typeof import('node:v8')).getHeapStatistics();
    if (heap.used_heap_size > heap.heap_size_limit * 0.7) throw new Stopped('memory', 'the JavaScript heap is full');
    // Reaction tables are typed arrays, like the store. Stores that were outgrown are garbage, and soon gone.
    const tables = Math.max(0, heap.external_memory - 2 * this.#largestStore);
    this.#heapBytes = heap.used_heap_size * HEAP_OVERHEAD + tables;
    this.#nextWeighing = clock() + SLICE_MS;
    this.reserve(this.#storeBytes);
  }

  async pause(): Promise<void> {
    await new Promise((resolve) => setImmediate(resolve));
    const { signal, states = Number.POSITIVE_INFINITY } = this.limits;
    if (this.states > states) throw new Stopped('states', `the limit of ${states} states was reached`);
    if (signal?.aborted) throw new Stopped('interrupt', 'it was interrupted');
    this.checkLimits();
    this.onSlice?.();
    this.#sliceEnd = clock() + SLICE_MS;
  }

  /** Asks for the state store to take this many bytes. */
  reserve(storeBytes: number): void {
    if (storeBytes + this.#heapBytes > this.bytes) {
      this.#storeBytes = 0;
      throw new Stopped('memory', `the memory limit of ${this.bytes / 2 ** 20} MB was reached`);
    }
    this.#storeBytes = storeBytes;
    this.#largestStore = Math.max(this.#largestStore, storeBytes);
  }
}
