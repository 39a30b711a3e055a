// The process in which a command meets a user's model.
import { Worker } from 'node:worker_threads';
import { isModelFile, placeOfFault } from '../../load/load.js';
import { messageOf } from '../../support/errors.js';
import { inPackage } from '../../support/package.js';
import { run } from '../run.js';
import { EXIT } from '../terminal.js';
import { type ChildMessage, HEARTBEAT_MS, type WatchdogData } from './channels.js';

const args = process.argv.slice(2);
const interrupt = new AbortController();
const [exit, sendToParent] = [process.exit.bind(process), process.send!.bind(process)];
const send = (message: ChildMessage): Promise<void> => new Promise((resolve) => sendToParent(message, () => resolve()));

let isOver = false;

async function finish(exitCode: number): Promise<void> {
  if (isOver) return;
  isOver = true;
  await send({ exitCode });
  // A model's timers and sockets must not keep it alive.
  exit(exitCode);
}

function fail(cause: string, error?: unknown): void {
  const files = args.filter(isModelFile).map((file) => ({ file }));
  if (!isOver) process.stderr.write(`holecheck: ${placeOfFault(files, new Error(cause, { cause: error }))}${cause}\n`);
  void finish(EXIT.badInput);
}

process.send = undefined;
process.exit = () => {
  throw new Error('a model cannot call process.exit');
};
process.on('uncaughtException', (error) =>
  fail(`a model left behind a promise or a callback that failed: ${messageOf(error)}`, error),
);
process.on('beforeExit', () => fail('a model waits for a promise that never settles.'));
// A terminal sends these to both processes, and the parent passes them on.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
process.on('message', () => interrupt.abort());
process.channel!.unref();
process.stderr.on('error', () => {});
process.stdout.on('error', () => {});

const workerData: WatchdogData = { heartbeat: new Int32Array(new SharedArrayBuffer(4)), args };
setInterval(() => Atomics.add(workerData.heartbeat, 0, 1), HEARTBEAT_MS).unref();
new Worker(inPackage('dist/src/cli/supervision/watchdog.js'), { workerData }).on('error', () => {}).unref();

void run(args, {
  out: (text) => (isOver ? undefined : send({ out: text })),
  err: (text) => void send({ err: text }),
  isTerminal: process.stderr.isTTY === true,
  interruption() {
    void send({ listens: true });
    return interrupt.signal;
  },
}).then(finish);
