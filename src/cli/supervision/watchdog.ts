// A thread that ends the child process when its main thread no longer heeds the limits, and says where that was.
import { writeSync } from 'node:fs';
import { Socket } from 'node:net';
import { availableParallelism } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { getHeapStatistics } from 'node:v8';
import { workerData } from 'node:worker_threads';
import { DEFAULT_MEGABYTES } from '../../search/budget.js';
import { EXIT } from '../terminal.js';
import { type Alarm, HEARTBEAT_MS, WATCHDOG_SOCKET, type WatchdogData } from './channels.js';
import { placeInModel } from './stack-sample.js';

const { heartbeat, args } = workerData as WatchdogData;

/** How long the main thread may be busy before it is asked whether a model keeps it so. */
const STALL_SECONDS = { overMemory: 0.15, pastLimit: 0.5, usual: 10 };
/** How long after a limit a command may still be finishing. */
const GRACE_SECONDS = 10;
const THREAD_MEGABYTES = 150;
/** In these, --time is for each attack or search, and not for the whole command. */
const TIMED_IN_PARTS = ['replay', 'confirm', 'step', 'conform'];

function flag(name: string): number | undefined {
  const value = args.join(' ').match(new RegExp(`--${name}[ =]([\\d.]+)`))?.[1];
  return value === undefined ? undefined : Number(value);
}

function end(alarm?: Alarm): void {
  if (alarm) writeSync(WATCHDOG_SOCKET, JSON.stringify(alarm));
  process.kill(process.pid, 'SIGKILL');
}

const seconds = flag('time') ?? (args[0] === 'audit' ? 60 : Number.POSITIVE_INFINITY);
const megabytes = flag('memory') ?? DEFAULT_MEGABYTES;
const modelMegabytes = Math.min(megabytes + THREAD_MEGABYTES, (0.6 * getHeapStatistics().heap_size_limit) / 2 ** 20);
const mostMegabytes = 1.5 * megabytes + THREAD_MEGABYTES * (2 + (flag('workers') ?? availableParallelism()));
let interruptedAt = Number.POSITIVE_INFINITY;

new Socket({ fd: WATCHDOG_SOCKET })
  .on('data', () => {
    interruptedAt = Math.min(interruptedAt, process.uptime());
  })
  .on('error', () => {})
  // The parent is gone.
  .on('close', () => end());

/** `stalled` is the time since the last heartbeat. */
async function inspect(stalled: number, used: number): Promise<Alarm | undefined> {
  const now = process.uptime();
  const isOverMemory = used > modelMegabytes;
  const isPastLimit = now > Math.min(seconds, interruptedAt);
  const patience = STALL_SECONDS[isOverMemory ? 'overMemory' : isPastLimit ? 'pastLimit' : 'usual'];
  const place = stalled > patience && (await placeInModel(heartbeat));
  const undecided = (cause: string): Alarm => ({
    message: `${cause}, and there is no verdict.`,
    exitCode: EXIT.undecided,
  });
  if (place)
    return {
      message: `${place} ${isOverMemory ? `fills the memory (${Math.round(used)} MB)` : 'does not return. Look for an endless loop'}.`,
      exitCode: EXIT.badInput,
    };
  if (used > mostMegabytes) return undecided(`the memory limit of ${megabytes} MB was passed`);
  if (now > interruptedAt + GRACE_SECONDS) return undecided('it did not heed the interruption');
  const overdue = TIMED_IN_PARTS.includes(args[0]!) ? stalled : now;
  return overdue > 1.5 * seconds + GRACE_SECONDS
    ? undecided(`it did not heed the time limit of ${seconds} s`)
    : undefined;
}

for (let [beats, beatAt] = [0, process.uptime()]; ; await setTimeout(HEARTBEAT_MS)) {
  if (Atomics.load(heartbeat, 0) !== beats) [beats, beatAt] = [Atomics.load(heartbeat, 0), process.uptime()];
  const alarm = await inspect(process.uptime() - beatAt, process.memoryUsage.rss() / 2 ** 20);
  if (alarm) end(alarm);
}
