// Threads for long jobs. Its callers see to it that no more tasks run at once than they have lanes.
import { availableParallelism } from 'node:os';
import { whole } from '../options/options.js';
import type { Budget } from '../search/budget.js';
import { Stopped } from '../support/errors.js';
import { type Arguments, Thread } from './thread.js';

/** A job that is over sooner never pays for starting threads. */
export const SHORT_JOB_MS = 500;
const TRIES = 3;

export function workerCount(workers: number | undefined): number {
  return workers === undefined ? availableParallelism() : whole('workers', workers, 1, 1024);
}

export class Pool {
  #threads: Thread[] = [];

  constructor(private readonly budget: Budget) {}

  /** A task whose thread dies is tried again on a new one, and in the end throws `Stopped`. */
  async run<O>(task: string, ...args: Arguments): Promise<O> {
    for (let tries = 1; ; tries++) {
      const thread = this.#threads.find(({ isIdle }) => isIdle) ?? new Thread(this.budget.megabytes);
      if (!this.#threads.includes(thread)) this.#threads.push(thread);
      try {
        return await thread.run<O>(task, args, this.budget);
      } catch (error) {
        if (!(error instanceof Stopped && error.limit === 'worker')) throw error;
        if (tries === TRIES) throw new Stopped('worker', `a worker died ${TRIES} times over (${error.message})`);
      }
    }
  }

  /** Ends the tasks that are running. Later ones get new threads. */
  async close(): Promise<void> {
    await Promise.all(this.#threads.splice(0).map((thread) => thread.close()));
  }
}

export interface Batch<I, O> {
  /** Pass 1 where an input holds what cannot be sent to a thread, such as a model given as a value. */
  readonly workers: number;
  readonly budget: Budget;
  /** The same work, on this thread and on one of a pool. */
  readonly here: (input: I) => Promise<O>;
  readonly there: (input: I, pool: Pool) => Promise<O>;
  /** The output for an input whose threads keep dying. */
  readonly ifLost: (input: I, reason: string) => O;
  readonly onDone: (input: I, output: O) => void;
}

/** Works through the inputs in order. It starts on this thread. */
export async function eachInParallel<I, O>(inputs: readonly I[], batch: Batch<I, O>): Promise<void> {
  const { workers, here, there, ifLost, onDone } = batch;
  const [waiting, started] = [[...inputs], performance.now()];
  const isWorthThreads = (): boolean => workers > 1 && waiting.length > 1 && performance.now() - started > SHORT_JOB_MS;
  while (waiting.length > 0 && !isWorthThreads()) {
    const input = waiting.shift()!;
    onDone(input, await here(input));
  }

  const pool = new Pool(batch.budget);
  async function lane(): Promise<void> {
    for (let input = waiting.shift(); input !== undefined; input = waiting.shift()) {
      try {
        onDone(input, await there(input, pool));
      } catch (error) {
        if (!(error instanceof Stopped)) throw error;
        if (error.limit === 'worker') onDone(input, ifLost(input, error.message));
      }
    }
  }
  try {
    await Promise.all(Array.from({ length: Math.min(workers, waiting.length) }, lane));
  } finally {
    waiting.length = 0;
    await pool.close();
  }
}
