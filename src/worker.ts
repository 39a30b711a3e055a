// What each of our threads runs. Nothing that is changed here reaches the program that called us.
import { setImmediate } from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';
import { offerLibrary } from './load/library.js';
import { placeOfFault } from './load/load.js';
import { watchingSources } from './machine/sealing.js';
import type { Message, Order } from './parallel/thread.js';
import { HolecheckError, messageOf, Stopped, UnrulyModel } from './support/errors.js';
import { startPulse, usersFiles } from './support/pulse.js';

const library = (): Promise<object> => import('./index.js');

/** Where each task is exported, if not by the library. */
const TASKS: Readonly<Record<string, () => Promise<object>>> = {
  searchUnit: () => import('./parallel/tasks/unit.js'),
  fuzzWith: () => import('./commands/fuzz.js'),
  replayHere: () => import('./commands/replay.js'),
  confirmHere: () => import('./commands/confirm.js'),
  checkPair: () => import('./parallel/tasks/pair.js'),
  fuzzShare: () => import('./parallel/tasks/fuzz.js'),
  probe: () => import('./parallel/tasks/audit.js'),
  study: () => import('./parallel/tasks/audit.js'),
  diffHere: () => import('./commands/diff.js'),
  compare: () => import('./parallel/tasks/diff.js'),
  simulateRun: () => import('./parallel/tasks/simulate.js'),
  claimFor: () => import('./cli/slurm.js'),
  converse: () => import('./cli/step-session.js'),
};

const port = parentPort!;
const send = (message: Message): void => port.postMessage(message);
let interrupt = new AbortController();

async function work({ task, args, callbacks, isAborted }: Order): Promise<Message> {
  interrupt = new AbortController();
  if (isAborted) interrupt.abort();
  const options = {
    ...args.at(-1)!,
    ...Object.fromEntries(callbacks.map((callback) => [callback, (value: unknown) => send({ callback, value })])),
    ...(isAborted !== undefined && { signal: interrupt.signal }),
  };
  try {
    const run = Reflect.get(await (TASKS[task] ?? library)(), task);
    return { output: await watchingSources(() => run(...args.slice(0, -1), options)) };
  } catch (error) {
    // An error loses its class on the way.
    if (error instanceof UnrulyModel) return { fault: error.message };
    if (error instanceof HolecheckError) return { error: error.message, code: error.code };
    if (error instanceof Stopped) return { error: error.message, limit: error.limit };
    return { error: (error as Error)?.stack ?? messageOf(error) };
  }
}

function giveUp(cause: string, error?: unknown): void {
  const files = usersFiles().map((file) => ({ file }));
  send({ fault: placeOfFault(files, new Error(cause, { cause: error })) + cause });
}

function print(text: string | Uint8Array, ...rest: unknown[]): boolean {
  send({ print: text });
  (rest.find((each) => typeof each === 'function') as (() => void) | undefined)?.();
  return true;
}

offerLibrary(library);
startPulse({ cells: workerData, onPlace: (place) => send({ place }) });
// Standard output is for the report alone.
process.stdout.write = print;
process.stderr.write = print;
process.exit = () => {
  throw new Error('a model cannot call process.exit');
};
process.on('uncaughtException', (error) =>
  giveUp(`a model left behind a promise or a callback that failed: ${messageOf(error)}`, error),
);
process.on('beforeExit', () => giveUp('a model waits for a promise that never settles.'));

port.on('message', async (order: Order | 'abort') => {
  if (order === 'abort') return interrupt.abort();
  // With nothing else to wait for, a task that cannot end lets the thread run dry.
  port.unref();
  const answer = await work(order);
  port.ref();
  // A promise that has failed shows only now.
  await setImmediate();
  send(answer);
});
