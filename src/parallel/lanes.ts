// Makes a sequence of searches on several lanes, and files their outcomes in order.
import type { Filing, Sequence } from '../job/sequence.js';
import type { Budget, Limits } from '../search/budget.js';
import { Pool, workerCount } from './pool.js';

interface Listener {
  /** Whether the sequence ends after the searches so far. */
  isEnough(): boolean;
  onFiled(): void;
  /** Is called a few times a second, and at the end. */
  onTick(): void;
}

/** How many searches may be under way. It is also how old the knowledge is from which one is planned. */
const WINDOW = 8;
/** What a thread takes before it searches, and the least that is worth a thread. */
const THREAD_MEGABYTES = { idle: 120, least: 500 };
const TICK_MS = 250;
/** `setTimeout` takes no more. */
const MAX_MS = 2 ** 31 - 1;

export class Lanes {
  /** Absent if the searches must stay on this thread. */
  readonly pool: Pool | undefined;
  /** For each search. None knows of the time, or its outcome would depend on it. */
  readonly limits: Limits;
  readonly #end = new AbortController();
  readonly #waiting: (() => void)[] = [];
  #free: number;

  /** `models` are the ids, files and values that the searches need. */
  constructor(
    private readonly budget: Budget,
    workers: number | undefined,
    models: readonly unknown[],
  ) {
    const { idle, least } = THREAD_MEGABYTES;
    const isPortable = models.flat().every((model) => model === undefined || typeof model === 'string');
    const most = Math.min(workerCount(workers), WINDOW, Math.floor(budget.megabytes / least));
    this.#free = isPortable ? Math.max(1, most) : 1;
    const megabytes = Math.max((budget.megabytes - idle) / this.#free - idle, idle / 2);
    this.pool = isPortable ? new Pool(budget.within({ megabytes })) : undefined;
    this.limits = { megabytes, signal: this.#end.signal };
  }

  /** A search that the end of the time has cut is thrown away, with all behind it. */
  async run(sequence: Sequence, listener: Listener): Promise<void> {
    const { budget } = this;
    const stop = (): void => this.#end.abort();
    const timers = [
      setInterval(listener.onTick, TICK_MS),
      setTimeout(stop, Math.min(1000 * budget.secondsLeft, MAX_MS)),
    ];
    budget.limits.signal?.addEventListener('abort', stop);
    if (budget.isOver) stop();
    try {
      await this.#fileInOrder(sequence, listener);
    } finally {
      for (const timer of timers) clearTimeout(timer);
      budget.limits.signal?.removeEventListener('abort', stop);
      stop();
      listener.onTick();
      await this.pool?.close();
    }
  }

  async #fileInOrder(sequence: Sequence, { isEnough, onFiled }: Listener): Promise<void> {
    const { signal } = this.#end;
    const ended = new Promise<undefined>((resolve) => signal.addEventListener('abort', () => resolve(undefined)));
    const underWay: Promise<Filing | undefined>[] = [];
    while (!signal.aborted && !isEnough()) {
      while (underWay.length < WINDOW) {
        const search = sequence.next();
        if (!search) break;
        underWay.push(this.#inLane(search));
      }
      const file = await Promise.race([underWay.shift(), ended]);
      if (!file || signal.aborted) return;
      file();
      sequence.searches++;
      onFiled();
    }
  }

  async #inLane(search: () => Promise<Filing>): Promise<Filing | undefined> {
    if (this.#free === 0) await new Promise<void>((resolve) => this.#waiting.push(resolve));
    else this.#free--;
    try {
      return this.#end.signal.aborted ? undefined : await search();
    } catch (error) {
      return () => {
        throw error;
      };
    } finally {
      if (this.#waiting.length > 0) this.#waiting.shift()!();
      else this.#free++;
    }
  }
}
