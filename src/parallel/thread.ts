// A worker that runs one task at a time, and is ended if a user's code in it does not return or fills the memory.
import process from 'node:process';
import { setTimeout } from 'node:timers/promises';
import { SHARE_ENV, Worker } from 'node:worker_threads';
import type { Budget } from '../search/budget.js';
import { HolecheckError, messageOf, Stopped, UnrulyModel } from '../support/errors.js';
import { inPackage } from '../support/package.js';
import { BEATS, PLACE, type Place } from '../support/pulse.js';

/** Plain data, but for the last: its `signal` and its callbacks keep working across threads. */
export type Arguments = readonly [...unknown[], object];

export interface Order {
  /** A name in `src/worker.ts`. */
  readonly task: string;
  readonly args: Arguments;
  readonly callbacks: readonly string[];
  /** Absent if it has no signal. */
  readonly isAborted?: boolean;
}

export type Message =
  | { readonly output: unknown }
  | { readonly error: string; readonly code?: string; readonly limit?: Stopped['limit'] }
  /** The thread can do no more. */
  | { readonly fault: string }
  | { readonly callback: string; readonly value: unknown }
  | { readonly place: Place }
  | { readonly print: string | Uint8Array };

/** Time is counted in looks, so that a process which was suspended has lost none. */
const LOOK_MS = 50;
/** The seconds that a model may stay in one place: as a rule, and once its time is up. */
const PATIENCE = { rule: [10, 2], loading: [20, 10] } as const;
/** What a thread's heap holds beside a search. */
const OWN_MEGABYTES = 200;

interface Task {
  readonly options: Readonly<Record<string, unknown>>;
  readonly resolve: (output: never) => void;
  readonly reject: (error: unknown) => void;
}

export class Thread {
  /** Why it can do no more. */
  ending: unknown;
  readonly #worker: Worker;
  readonly #cells = new Int32Array(new SharedArrayBuffer(8));
  readonly #places: Place[] = [];
  #task: Task | undefined;
  #stall = { beats: 0, looks: 0, bytes: 0 };
  #isClosing = false;

  constructor(readonly megabytes: number) {
    this.#worker = new Worker(inPackage('dist/bin/worker.js'), {
      workerData: this.#cells,
      resourceLimits: { maxOldGenerationSizeMb: Math.ceil(megabytes) + OWN_MEGABYTES },
      env: SHARE_ENV,
      execArgv: [],
      stdout: true,
      stderr: true,
    });
    this.#worker.on('message', (message: Message) => this.#hear(message));
    this.#worker.on('exit', () => this.#end(new Stopped('worker', 'its thread ended')));
    this.#worker.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code === 'ERR_WORKER_OUT_OF_MEMORY' && this.#place) this.#blame('fills the memory');
      else this.#end(new Stopped('worker', messageOf(error)));
    });
  }

  get isIdle(): boolean {
    return !this.#task && !this.ending;
  }

  /** The task must heed its limits itself. `budget` only says when it is late. */
  async run<O>(task: string, args: Arguments, budget: Budget): Promise<O> {
    if (this.ending) throw this.ending;
    const { signal, ...options } = args.at(-1) as Task['options'] & { signal?: AbortSignal };
    const callbacks = Object.keys(options).filter((name) => typeof options[name] === 'function');
    const data = Object.fromEntries(Object.entries(options).filter(([name]) => !callbacks.includes(name)));
    const order: Order = { task, args: [...args.slice(0, -1), data], callbacks, isAborted: signal?.aborted };
    const abort = (): void => this.#worker.postMessage('abort');
    this.#worker.postMessage(order);
    this.#worker.ref();
    signal?.addEventListener('abort', abort);
    const watch = setInterval(() => this.#look(budget), LOOK_MS);
    try {
      return await new Promise<O>((resolve, reject) => {
        this.#task = { options, resolve, reject };
      });
    } finally {
      this.#task = undefined;
      clearInterval(watch);
      signal?.removeEventListener('abort', abort);
      // A timer that a model left running must not keep the process alive. A thread that is ending is waited for.
      if (!this.ending) this.#worker.unref();
    }
  }

  /** If it is stuck in a model, that is thrown: a time limit must not hide an endless loop. */
  async close(): Promise<void> {
    this.#isClosing = true;
    const wasBusy = this.#task !== undefined;
    while (this.#task && this.#stall.looks > 0) await setTimeout(LOOK_MS);
    this.#end(new Stopped('interrupt', 'it was interrupted'));
    await this.#worker.terminate();
    if (wasBusy && this.ending instanceof UnrulyModel) throw this.ending;
  }

  get #place(): Place | undefined {
    return this.#places[Atomics.load(this.#cells, PLACE) - 1];
  }

  #hear(message: Message): void {
    if ('place' in message) this.#places.push(message.place);
    else if ('print' in message) process.stderr.write(message.print);
    else if ('fault' in message) this.#end(new UnrulyModel(message.fault));
    else if ('output' in message) this.#task?.resolve(message.output as never);
    else if ('callback' in message) this.#callBack(message.callback, message.value);
    else if (message.code) this.#task?.reject(new HolecheckError(message.code, message.error));
    else this.#task?.reject(message.limit ? new Stopped(message.limit, message.error) : new Error(message.error));
  }

  #callBack(name: string, value: unknown): void {
    try {
      (this.#task?.options[name] as ((value: unknown) => void) | undefined)?.(value);
    } catch (error) {
      this.#end(error);
    }
  }

  #look(budget: Budget): void {
    const [place, beats, bytes] = [this.#place, Atomics.load(this.#cells, BEATS), process.memoryUsage.rss()];
    if (!place || beats !== this.#stall.beats) {
      this.#stall = { beats, looks: 0, bytes };
      return;
    }
    const [usual, late] = PATIENCE[place.isLoading ? 'loading' : 'rule'];
    const seconds = budget.isOver || this.#isClosing ? late : usual;
    // Buffers lie outside the heap and its limit.
    if (bytes - this.#stall.bytes > (this.megabytes + OWN_MEGABYTES) * 2 ** 20) this.#blame('fills the memory');
    else if (++this.#stall.looks * LOOK_MS >= 1000 * seconds)
      this.#blame(`does not return within ${seconds} s. Look for an endless loop`);
  }

  #blame(deed: string): void {
    this.#end(new UnrulyModel(`${this.#place?.text ?? 'a model'} ${deed}.`));
  }

  #end(reason: unknown): void {
    this.ending ??= reason;
    this.#task?.reject(this.ending);
    void this.#worker.terminate();
  }
}
