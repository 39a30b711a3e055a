import { createRequire } from 'node:module';
import { Stopped } from '../support/errors.js';

/** Plain data but for the signal, so that a thread can go on under the same limits. */
export interface Limits {
  /** The time limit as the user set it. */
  readonly seconds?: number;
  /** When the time ends, on a clock that all threads share. Default: `seconds` from now. */
  readonly endsAt?: number;
  readonly megabytes?: number;
  /** Work, which is the same on any machine: states visited, and forged frames tried on receivers. */
  readonly states?: number;
  readonly trials?: number;
  /** States, trials, and what it took to learn the nodes' reactions, which is most of a short search. */
  readonly work?: number;
  readonly signal?: AbortSignal;
}

const DEFAULT_MEGABYTES = 4096;
/** A short check never pays for loading `node:v8`. */
const load = createRequire(import.meta.url);
const SLICE_MS = 50;
/** In the time of one state. */
const TRIAL_WORK = 4;
/** The limits are checked in the midst of a model's code too, where `performance.now` is blocked. */
const elapsed: () => number = Object.getPrototypeOf(performance).now.bind(performance);
const ORIGIN = performance.timeOrigin;
const clock = (): number => ORIGIN + elapsed();
/** What the process holds for each byte in use on its heap: free space in its pages, and room for new objects. */
const HEAP_OVERHEAD = 1.4;

/** What a search may spend. Searches run in slices, and between slices the process hears signals and timers. */
export class Budget {
  readonly limits: Limits;
  /** The work done so far. */
  states = 0;
  trials = 0;
  /** In states. */
  learning = (): number => 0;
  onSlice: (() => void) | undefined;
  readonly #started = clock();
  #sliceEnd = this.#started + SLICE_MS;
  #heapBytes = 0;
  #storeBytes = 0;
  #heldByStores = 0;
  #nextWeighing = this.#sliceEnd;

  constructor(limits: Limits = {}) {
    const { seconds, endsAt = seconds && this.#started + 1000 * seconds } = limits;
    this.limits = { ...limits, endsAt };
  }

  get seconds(): number {
    return (clock() - this.#started) / 1000;
  }

  /** Infinite without a time limit. */
  get secondsLeft(): number {
    return Math.max((this.limits.endsAt ?? Number.POSITIVE_INFINITY) - clock(), 0) / 1000;
  }

  /** Whether the time has run out, or the user has interrupted. */
  get isOver(): boolean {
    return this.secondsLeft === 0 || this.limits.signal?.aborted === true;
  }

  /** For a side job, which may take this part of the time. Without a time limit it is this budget itself. */
  share(part: number): Budget {
    const { endsAt } = this.limits;
    if (endsAt === undefined) return this;
    const own = this.within({ seconds: (part * (endsAt - this.#started)) / 1000 });
    own.states = this.states;
    own.learning = this.learning;
    return own;
  }

  /** A new budget, with no work done yet, that also ends when this one's time does. */
  within({ seconds = Number.POSITIVE_INFINITY, ...rest }: Omit<Limits, 'endsAt' | 'signal'> = {}): Budget {
    const endsAt = seconds < this.secondsLeft ? clock() + 1000 * seconds : this.limits.endsAt;
    return Object.assign(new Budget({ ...this.limits, ...rest, endsAt }), { onSlice: this.onSlice });
  }

  get megabytes(): number {
    return this.limits.megabytes ?? DEFAULT_MEGABYTES;
  }

  get bytes(): number {
    return this.megabytes * 2 ** 20;
  }

  get work(): number {
    return this.states + TRIAL_WORK * this.trials + this.learning();
  }

  get isSliceOver(): boolean {
    const { signal, states = Number.POSITIVE_INFINITY } = this.limits;
    return clock() >= this.#sliceEnd || signal?.aborted === true || this.states > states || this.#isWorkedOut;
  }

  get #isWorkedOut(): boolean {
    return this.limits.work !== undefined && this.work > this.limits.work;
  }

  /** For the middle of a step: a forger can give a single state more outcomes than there is time for. */
  checkLimits(): void {
    const { seconds, endsAt = Number.POSITIVE_INFINITY } = this.limits;
    const now = clock();
    if (now >= endsAt) throw new Stopped('time', `the time limit${seconds ? ` of ${seconds} s` : ''} ran out`);
    this.#checkWork();
    if (now >= this.#nextWeighing) this.#checkMemory();
  }

  countTrial(): void {
    const { trials = Number.POSITIVE_INFINITY } = this.limits;
    if (++this.trials > trials) throw new Stopped('states', `the limit of ${trials} forged frames was reached`);
    this.#checkWork();
  }

  #checkWork(): void {
    if (this.#isWorkedOut) throw new Stopped('states', 'the limit of work was reached');
  }

  #checkMemory(): void {
    const heap = (load('node:v8') as typeof import('node:v8')).getHeapStatistics();
    if (heap.used_heap_size > heap.heap_size_limit * 0.7) throw new Stopped('memory', 'the JavaScript heap is full');
    // Reaction tables are typed arrays, like the store. Stores that were outgrown are garbage, and soon gone.
    const tables = Math.max(0, heap.external_memory - this.#heldByStores);
    this.#heapBytes = heap.used_heap_size * HEAP_OVERHEAD + tables;
    this.#nextWeighing = clock() + SLICE_MS;
    this.reserve(this.#storeBytes, 0);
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

  /** Asks for the state store to take this many bytes. With those that it has outgrown or keeps spare, it holds `heldBytes`. */
  reserve(storeBytes: number, heldBytes = 2 * storeBytes): void {
    if (storeBytes + this.#heapBytes > this.bytes) {
      this.#storeBytes = 0;
      throw new Stopped('memory', `the memory limit of ${this.megabytes} MB was reached`);
    }
    this.#storeBytes = storeBytes;
    this.#heldByStores = Math.max(this.#heldByStores, heldBytes);
  }
}
