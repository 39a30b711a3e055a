// The process that runs an implementation, and the exchange of lines with it. See docs/drivers.md.
import { type ChildProcess, type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import process from 'node:process';
import type { Budget } from '../search/budget.js';
import { HolecheckError, Stopped, UsageError } from '../support/errors.js';
import { compiled, STOCK_DRIVER, servedBy } from './ns3-build.js';
import { protocolWord } from './wire.js';

const VERSION = 1;
const DEFAULT_TIMEOUT = 10;
/** A driver that is silent for this long is not waited for past the time limit, or after Ctrl-C. */
const LOOK_MS = 1000;
/** Of one answer, in characters. */
const MAX_ANSWER = 1_000_000;

export interface DriverOptions {
  /** A shell command, or a C++ file to be compiled against ns-3. Default: stock ns-3. */
  readonly driver?: string;
  /** Seconds that the driver may take for one answer. Default 10. */
  readonly driverTimeout?: number;
  readonly onWarning?: (warning: string) => void;
}

export const DRIVER_KEYS = ['driver', 'driverTimeout'];

export function rejectBadDriver({ driver, driverTimeout = DEFAULT_TIMEOUT }: DriverOptions): void {
  if (driver?.trim() === '') throw new UsageError('the driver is a command or a C++ file, and cannot be empty.');
  if (!(driverTimeout > 0 && driverTimeout <= 86_400))
    throw new UsageError(`the driver's timeout must be above 0 and at most 86400 seconds, not ${driverTimeout}.`);
}

/** The driver does not run this protocol, or not with these parameters. */
export class Unsupported extends HolecheckError {
  constructor(label: string, reason: string) {
    super('driver-unsupported', `the driver ${label} cannot do this: ${reason}.`);
  }
}

export const quoted = (line: string): string => JSON.stringify(line.length > 80 ? `${line.slice(0, 77)}...` : line);

export class Driver {
  /** What it calls itself. */
  name = 'the driver';
  /** Of the work that it is doing, which begins once it has started. */
  budget: Budget | undefined;
  #output = '';
  #errors = '';
  #ending: string | undefined;
  #wake = (): void => {};
  /** Ends the driver once its pipe from us closes, and so however this thread or process ends. */
  readonly #guard: ChildProcess;

  private constructor(
    private readonly label: string,
    private readonly child: ChildProcessWithoutNullStreams,
    private readonly timeout: number,
  ) {
    const end = (how: string): void => {
      this.#ending ??= how;
      this.#wake();
    };
    child.stdout.setEncoding('utf8').on('data', (text: string) => {
      if (this.#output.length <= MAX_ANSWER) this.#output += text;
      this.#wake();
    });
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      this.#errors = (this.#errors + text).slice(-400);
    });
    // A broken pipe shows as the end of the process.
    child.stdin.on('error', () => {});
    child.on('error', (error) => end(`could not be started (${error.message})`));
    child.on('close', (code, signal) => end(signal ? `crashed with ${signal}` : `ended with exit code ${code}`));
    const script = ['-c', 'read line; kill -s KILL -- "-$0"', String(child.pid)];
    this.#guard = spawn('sh', script, { detached: true, stdio: ['pipe', 'ignore', 'ignore'] }).on('error', () => {});
  }

  /** `protocol` is the id of the model that it is to run. */
  static async open(
    protocol: string,
    { driver = STOCK_DRIVER, driverTimeout = DEFAULT_TIMEOUT, onWarning }: DriverOptions,
  ): Promise<Driver> {
    const label = driver === STOCK_DRIVER ? 'for ns-3' : quoted(driver);
    const isSource = /\.(cc|cpp|cxx)$/i.test(driver) && (driver === STOCK_DRIVER || !/\s/.test(driver));
    // It would say so itself, but only after it has been compiled.
    const served = isSource && servedBy(driver);
    if (served && served !== protocolWord(protocol)) throw new Unsupported(label, `it runs ${served}, not ${protocol}`);
    // In a group of its own, so that whatever a shell has started ends with it.
    const child = isSource
      ? spawn(await compiled(driver, onWarning), { detached: true })
      : spawn(driver, { shell: true, detached: true });
    const opened = new Driver(label, child, driverTimeout);
    const greeting = await opened.#line('at its start');
    const [, version, name] = /^holecheck-driver (\d+) (.+)$/.exec(greeting) ?? [];
    if (!name) throw opened.fault(`began with ${quoted(greeting)}, and not with "holecheck-driver ${VERSION} NAME"`);
    if (Number(version) !== VERSION)
      throw opened.fault(`speaks version ${version} of the line protocol, and holecheck version ${VERSION}`);
    opened.name = name;
    return opened;
  }

  /** The lines of the answer before its `ok`. `isKnown` lets nonsense show at once, and not as a long wait. */
  async ask(command: string, isKnown: (line: string) => boolean): Promise<string[]> {
    this.child.stdin.write(`${command}\n`);
    const lines: string[] = [];
    for (let size = 0; size <= MAX_ANSWER; ) {
      const line = await this.#line(`on ${quoted(command)}`);
      size += line.length;
      if (line === 'ok') return lines;
      if (line.startsWith('unsupported ')) throw new Unsupported(this.label, line.slice('unsupported '.length));
      if (line.startsWith('error ')) throw this.fault(`failed on ${quoted(command)}: ${line.slice('error '.length)}`);
      if (!isKnown(line))
        throw this.fault(`answered ${quoted(command)} with ${quoted(line)}, which is no line of the protocol`);
      lines.push(line);
    }
    throw this.fault(`answers ${quoted(command)} without end`);
  }

  /** Ends the process, since nothing more that it says can be trusted. */
  fault(what: string): HolecheckError {
    this.close();
    const said = this.#errors.trim() && ` Its last words: ${this.#errors.trim().split('\n').slice(-3).join(' ')}`;
    return new HolecheckError('driver', `the driver ${this.label} ${what}.${said}`);
  }

  close(): void {
    this.#guard.kill('SIGKILL');
    for (const stream of [this.child.stdin, this.child.stdout, this.child.stderr]) stream.destroy();
    try {
      if (this.#ending === undefined) process.kill(-this.child.pid!, 'SIGKILL');
    } catch {
      this.child.kill('SIGKILL');
    }
    this.#ending ??= 'was closed';
  }

  async #line(when: string): Promise<string> {
    const started = performance.now();
    for (;;) {
      const end = this.#output.indexOf('\n');
      const line = this.#output.slice(0, end + 1).trim();
      this.#output = this.#output.slice(end + 1);
      if (line !== '') return line;
      const waited = performance.now() - started;
      if (waited >= 1000 * this.timeout) throw this.fault(`gave no answer within ${this.timeout} s ${when}`);
      if (end >= 0) continue;
      if (this.#output.length > MAX_ANSWER) throw this.fault(`wrote a line without end ${when}`);
      if (this.#ending) throw this.fault(`${this.#ending} ${when}`);
      if (waited >= LOOK_MS && this.budget?.isOver)
        throw new Stopped('driver', `it was stopped while the driver gave no answer ${when}`);
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, Math.min(LOOK_MS, 1000 * this.timeout) + 1);
        this.#wake = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
  }
}
