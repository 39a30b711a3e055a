import { fork } from 'node:child_process';
import type { Duplex } from 'node:stream';
import { inPackage } from '../../support/package.js';
import { EXIT, type Streams } from '../terminal.js';
import { type Alarm, type ChildMessage, REAL_OUTPUT, WATCHDOG_SOCKET } from './channels.js';

/** For a child that has finished, and whose model's exit handlers have not. */
const EXIT_MS = 1000;

/** Runs a command line in a child process, and returns its exit code. */
export function supervise(args: readonly string[], streams: Streams): Promise<number> {
  const own = args.map((arg) => arg.replace(/(?<=^|=)\/dev\/stdout$/, `/dev/fd/${REAL_OUTPUT}`));
  // Whatever a model prints goes to standard error.
  const child = fork(inPackage('dist/bin/child.js'), own, { stdio: [0, 2, 2, 1, 'pipe', 'ipc'] });
  const watchdog = child.stdio[WATCHDOG_SOCKET] as Duplex;
  let exitCode: number | undefined;
  let alarm = '';

  watchdog
    .on('error', () => {})
    .on('data', (text) => {
      alarm += text;
    });
  child.on('message', (message: ChildMessage) => {
    if ('out' in message) void streams.out(message.out);
    else if ('err' in message) streams.err(message.err);
    else if ('listens' in message) {
      streams.interruption().addEventListener('abort', () => {
        watchdog.write('interrupt');
        child.send('interrupt', () => {});
      });
    } else {
      exitCode = message.exitCode;
      setTimeout(() => child.kill('SIGKILL'), EXIT_MS).unref();
    }
  });

  function ending(code: number | null, signal: string | null): Alarm {
    if (alarm) return JSON.parse(alarm);
    if (signal === 'SIGABRT' || signal === 'SIGKILL')
      return {
        message: 'the search was ended before its verdict, most likely because the memory ran out.',
        exitCode: EXIT.undecided,
      };
    return {
      message: `a model ended the process (${signal ?? `exit code ${code}`}) before there was a verdict.`,
      exitCode: EXIT.badInput,
    };
  }

  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code, signal) => {
      if (exitCode !== undefined) return resolve(exitCode);
      const end = ending(code, signal);
      streams.err(`${streams.isTerminal ? '\r\x1b[K' : ''}holecheck: ${end.message}\n`);
      resolve(end.exitCode);
    });
  });
}
