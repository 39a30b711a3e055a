import type { Streams } from './terminal.js';

/** The real standard output and error, and the real Ctrl-C. */
export function processStreams(): Streams {
  const interrupt = new AbortController();
  // A reader such as `head` may leave early. The command still runs to its end, so that its exit code stays true.
  let isClosed = false;
  let resume = (): void => {};
  process.stdout.on('drain', () => resume());
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    isClosed = true;
    resume();
    if (error.code === 'EPIPE') return;
    process.stderr.write(`holecheck: cannot write the output: ${error.message}\n`);
    process.exit(2);
  });
  process.stderr.on('error', () => {});

  return {
    out(text) {
      if (isClosed || process.stdout.write(text)) return undefined;
      return new Promise<void>((resolve) => {
        resume = resolve;
      });
    },
    get isClosed() {
      return isClosed;
    },
    err: (text) => void process.stderr.write(text),
    get isTerminal() {
      return process.stderr.isTTY === true;
    },
    interruption() {
      // `once`, so that a second Ctrl-C ends the process at once.
      for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => interrupt.abort());
      return interrupt.signal;
    },
  };
}
