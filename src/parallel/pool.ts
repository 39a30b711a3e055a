// Worker threads for long jobs. A task is the default export of a file in tasks/, and its input and output are plain data.
import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import { whole } from '../options/options.js';
import { Stopped } from '../search/budget.js';
import { HolecheckError, messageOf } from '../support/errors.js';
import { inPackage } from '../support/package.js';

/** It must heed `signal`, and return what it has by then. */
export type Task<I, O> = (input: I, signal: AbortSignal | undefined) => Promise<O>;

export interface Order {
  readonly task: string;
  readonly input: unknown;
  /** Becomes 1 when the job is interrupted. */
  readonly stop: Int32Array;
}

export type Answer<O> =
  { readonly output: O } | { readonly error: { readonly code: string; readonly message: string } };

/** A job that is over sooner never pays for starting threads. */
export const SHORT_JOB_MS = 500;
const TRIES = 3;

export function workerCount(workers: number | undefined): number {
  return workers === undefined ? availableParallelism() : whole('workers', workers, 1, 1024);
}

export class Pool {
  readonly #stop = new Int32Array(new SharedArrayBuffer(4));
  readonly #onAbort = (): void => this.interrupt();
  #isClosed = false;
  #threads: Promise<Piscina> | undefined;

  constructor(
    readonly size: number,
    private readonly signal?: AbortSignal,
  ) {
    if (signal?.aborted) this.interrupt();
    signal?.addEventListener('abort', this.#onAbort);
  }

  /** Aborts the signal of every task, running or to come. */
  interrupt(): void {
    Atomics.store(this.#stop, 0, 1);
  }

  /** A task whose thread dies is tried again on a new one, and in the end throws `Stopped`. */
  async run<I, O>(task: string, input: I): Promise<O> {
    this.#threads ??= this.#start();
    const threads = await this.#threads;
    for (let tries = 1; ; tries++) {
      const answer: Answer<O> | Error = await threads
        .run({ task, input, stop: this.#stop } satisfies Order)
        .catch((error) => new Error(messageOf(error)));
      if ('output' in answer) return answer.output;
      if ('error' in answer) throw new HolecheckError(answer.error.code, answer.error.message);
      if (this.#isClosed) throw new Stopped('interrupt', 'it was interrupted');
      if (tries === TRIES) throw new Stopped('worker', `a worker died ${TRIES} times over (${answer.message})`);
    }
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.signal?.removeEventListener('abort', this.#onAbort);
    await (await this.#threads)?.destroy();
  }

  async #start(): Promise<Piscina> {
    const { Piscina } = await import('piscina');
    const threads = new Piscina({
      filename: inPackage('dist/src/worker.js'),
      minThreads: this.size,
      maxThreads: this.size,
      atomics: 'disabled',
      recordTiming: false,
    });
    // A thread that dies between tasks is replaced, and no task is lost.
    return threads.on('error', () => {});
  }
}

export interface ParallelOptions<O> {
  /** Pass 1 where an input holds what cannot be sent to a thread, such as a model given as a value. */
  readonly workers?: number;
  readonly signal?: AbortSignal;
  readonly onDone?: (output: O, index: number) => void;
  /** The output for an input whose threads keep dying. */
  readonly ifLost: (reason: string) => O;
}

/** The outputs of `task`, which is the one in tasks/`name`, in the order of the inputs. It starts on this thread. */
export async function mapInParallel<I, O>(
  name: string,
  task: Task<I, O>,
  inputs: readonly I[],
  { workers, signal, onDone, ifLost }: ParallelOptions<O>,
): Promise<O[]> {
  const [size, started] = [workerCount(workers), performance.now()];
  const outputs: O[] = [];
  let next = 0;
  const take = async (run: (input: I) => Promise<O>): Promise<void> => {
    const index = next++;
    outputs[index] = await run(inputs[index]!);
    onDone?.(outputs[index]!, index);
  };
  const isWorthThreads = (): boolean =>
    size > 1 && inputs.length - next > 1 && performance.now() - started > SHORT_JOB_MS;
  while (next < inputs.length && !isWorthThreads()) await take((input) => task(input, signal));

  const pool = new Pool(Math.min(size, inputs.length - next), signal);
  const lost = (error: unknown): O => {
    if (error instanceof Stopped) return ifLost(error.message);
    throw error;
  };
  const lane = async (): Promise<void> => {
    while (next < inputs.length) await take((input) => pool.run<I, O>(name, input).catch(lost));
  };
  try {
    await Promise.all(Array.from({ length: pool.size }, lane));
  } finally {
    next = inputs.length;
    await pool.close();
  }
  return outputs;
}
