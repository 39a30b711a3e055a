// Another program, and the exchange of lines with it. Whatever it does, and however we end, it does not stay behind.
import { type ChildProcess, type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import process from 'node:process';
import { HolecheckError, Stopped } from '../support/errors.js';

/** A program that is silent for this long is not waited for past the time limit, or after Ctrl-C. */
const LOOK_MS = 1000;
/** Of one answer, in characters. */
const MAX_ANSWER = 1_000_000;

export const quoted = (line: string): string => JSON.stringify(line.length > 80 ? `${line.slice(0, 77)}...` : line);

export interface Launch {
  /** The code of its errors, and its name in them. */
  readonly code: string;
  readonly label: string;
  readonly command: string;
  readonly isShellCommand?: boolean;
  /** Seconds that it may take for one line. */
  readonly timeout: number;
}

export class LineProcess {
  /** Of the work that it is doing, which begins once it has started. */
  budget: { readonly isOver: boolean } | undefined;
  #output = '';
  #errors = '';
  #ending: string | undefined;
  #wake = (): void => {};
  readonly #child: ChildProcessWithoutNullStreams;
  /** Ends the program once its pipe from us closes, and so however this thread or process ends. */
  readonly #guard: ChildProcess;
  readonly #alarm: NodeJS.Timeout;

  constructor(protected readonly launch: Launch) {
    // In a group of its own, so that whatever a shell has started ends with it.
    const child = spawn(launch.command, { shell: launch.isShellCommand, detached: true });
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
    this.#alarm = setInterval(() => this.#wake(), Math.min(LOOK_MS, 1000 * launch.timeout) + 1);
    this.#child = child;
  }

  /** Writes a line that has no answer. */
  tell(line: string): void {
    this.#child.stdin.write(`${line}\n`);
  }

  /** The lines of the answer before its `ok`. `isKnown` lets nonsense show at once, and not as a long wait. */
  async ask(command: string, isKnown: (line: string) => boolean): Promise<string[]> {
    this.tell(command);
    const last = (): string => quoted(command.slice(command.lastIndexOf('\n') + 1));
    const lines: string[] = [];
    for (let size = 0; size <= MAX_ANSWER; ) {
      const line = this.#take() ?? (await this.line(() => `on ${last()}`));
      size += line.length;
      if (line === 'ok') return lines;
      if (line.startsWith('error ')) throw this.fault(`failed on ${last()}: ${line.slice('error '.length)}`);
      if (!isKnown(line)) throw this.fault(`answered ${last()} with ${quoted(line)}, which is no line of the protocol`);
      lines.push(line);
    }
    throw this.fault(`answers ${last()} without end`);
  }

  /** The next line that is not blank. */
  async line(when: () => string): Promise<string> {
    const [started, { timeout }] = [performance.now(), this.launch];
    for (;;) {
      const line = this.#take();
      if (line !== undefined) return line;
      const waited = performance.now() - started;
      if (waited >= 1000 * timeout) throw this.fault(`gave no answer within ${timeout} s ${when()}`);
      if (this.#output.length > MAX_ANSWER) throw this.fault(`wrote a line without end ${when()}`);
      if (this.#ending) throw this.fault(`${this.#ending} ${when()}`);
      if (waited >= LOOK_MS && this.budget?.isOver)
        throw new Stopped('driver', `it was stopped while the ${this.launch.code} gave no answer ${when()}`);
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
    }
  }

  /** Ends the process, since nothing more that it says can be trusted. */
  fault(what: string): HolecheckError {
    this.close();
    const { code, label } = this.launch;
    const said = this.#errors.trim() && ` Its last words: ${this.#errors.trim().split('\n').slice(-3).join(' ')}`;
    return new HolecheckError(code, `the ${code} ${label} ${what}.${said}`);
  }

  close(): void {
    const child = this.#child;
    clearInterval(this.#alarm);
    this.#guard.kill('SIGKILL');
    for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
    try {
      if (this.#ending === undefined) process.kill(-child.pid!, 'SIGKILL');
    } catch {
      child.kill('SIGKILL');
    }
    this.#ending ??= 'was closed';
  }

  #take(): string | undefined {
    this.#output = this.#output.trimStart();
    const end = this.#output.indexOf('\n');
    if (end < 0) return undefined;
    const line = this.#output.slice(0, end).trimEnd();
    this.#output = this.#output.slice(end + 1);
    return line;
  }
}
