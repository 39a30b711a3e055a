import { Stopped } from '../support/errors.js';

export { Stopped };

export interface Limits {
  readonly seconds?: number;
  readonly megabytes?: number;
  readonly states?: number;
  readonly signal?: AbortSignal;
}

export const DEFAULT_MEGABYTES = 4096;
const SLICE_MS = 50;

/** What a search may spend. Searches run in slices, and between slices the process hears signals and timers. */
export class Budget {
  /** States visited so far. */
  states = 0;
  onSlice: (() => void) | undefined;
  readonly #started = performance.now();
  #sliceEnd = this.#started + SLICE_MS;
  #heapBytes = 0;
  #storeBytes = 0;

  constructor(readonly limits: Limits = {}) {}

  get seconds(): number {
    return (performance.now() - this.#started) / 1000;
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
    return performance.now() >= this.#sliceEnd || signal?.aborted === true || this.states > states;
  }

  /** For the middle of a step: a forger can give a single state more outcomes than there is time for. */
  checkTime(): void {
    const { seconds } = this.limits;
    if (seconds !== undefined && this.seconds >= seconds)
      throw new Stopped('time', `the time limit of ${seconds} s ran out`);
  }

  async pause(): Promise<void> {
    await new Promise((resolve) => setImmediate(resolve));
    const { signal, states = Number.POSITIVE_INFINITY } = this.limits;
    if (this.states > states) throw new Stopped('states', `the limit of ${states} states was reached`);
    if (signal?.aborted) throw new Stopped('interrupt', 'it was interrupted');
    this.checkTime();
    const heap = (await import('node:v8')).getHeapStatistics();
    this.#heapBytes = heap.used_heap_size;
    if (this.#heapBytes > heap.heap_size_limit * 0.7) throw new Stopped('memory', 'the JavaScript heap is full');
    this.reserve(this.#storeBytes);
    this.onSlice?.();
    this.#sliceEnd = performance.now() + SLICE_MS;
  }

  /** Asks for the state store to take this many bytes. */
  reserve(storeBytes: number): void {
    if (storeBytes + this.#heapBytes > this.bytes) {
      this.#storeBytes = 0;
      throw new Stopped('memory', `the memory limit of ${this.bytes / 2 ** 20} MB was reached`);
    }
    this.#storeBytes = storeBytes;
  }
}
